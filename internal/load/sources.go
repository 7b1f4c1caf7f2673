package load

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/load/layout"
)

// nameSources tells each layout which set of files it came with. If the sources' ids are to be kept apart, that
// name becomes their prefix.
func (l *loader) nameSources(layouts []*layout.Layout) {
	sets := make([]string, len(layouts))
	for i, lay := range layouts {
		sets[i] = l.setOf(lay)
	}
	if l.mapping.SeparateIDs && layout.Distinct(sets) == 1 {
		for i, lay := range layouts {
			sets[i] = lay.Table.Name()
		}
	}
	names, taken := map[string]string{}, map[string]int{}
	for i, lay := range layouts {
		if names[sets[i]] == "" {
			name := graphName(sets[i])
			taken[name]++
			if taken[name] > 1 {
				name = fmt.Sprint(name, "-", taken[name])
			}
			names[sets[i]] = name
		}
		lay.Source = names[sets[i]]
		if l.mapping.SeparateIDs && lay.IDPrefix == "" {
			lay.IDPrefix = lay.Source + ":"
		}
	}
}

// setOf returns the path that holds all the tables whose ids go with this one's: a workbook, a document or an archive;
// or one of several folders that were named; or else the top folder that it lies in.
func (l *loader) setOf(lay *layout.Layout) string {
	file := lay.Table.File
	if lay.Table.Sheet != "" {
		return file.Name
	}
	at := slices.IndexFunc(l.data, func(source string) bool {
		inside, err := filepath.Rel(source, file.Name)
		return err == nil && inside != "." && filepath.IsLocal(inside)
	})
	if at < 0 {
		return filepath.Dir(file.Name)
	}
	if top, _, nested := strings.Cut(filepath.ToSlash(file.Path), "/"); nested && len(l.data) == 1 {
		return filepath.Join(l.data[at], top)
	}
	return l.data[at]
}
