package load

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/lang/words"
	"striate/internal/load/join"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
)

// gather finds the mappings, graphs, documents and tables among the sources.
func (l *loader) gather(ctx context.Context, sources []string) error {
	if err := l.readNamedMappings(sources); err != nil {
		return err
	}
	var graphs []string
	for _, source := range l.data {
		if isGraph(source) {
			graphs = append(graphs, source)
		} else if err := l.listing.Add(source); err != nil {
			return err
		}
	}
	if err := l.readMappingsBeside(); err != nil {
		return err
	}
	l.yieldToFlags()
	for _, source := range graphs {
		if err := l.addGraphFile(ctx, source); err != nil {
			return err
		}
	}
	return l.readFiles(ctx)
}

// readNamedMappings takes the mappings out of the sources. If nothing else is left, they name the data.
func (l *loader) readNamedMappings(sources []string) error {
	var named []string
	for i, source := range append([]string{l.options.MappingFile}, sources...) {
		if i > 0 && !mapping.Is(source) {
			if !slices.Contains(l.data, filepath.Clean(source)) {
				l.data = append(l.data, filepath.Clean(source))
			}
		} else if source != "" {
			read, err := mapping.Read(source)
			if err != nil {
				return err
			}
			read.Answers = read.Answers.ReadFrom(source)
			l.binding, l.homes = *l.binding.Merge(read), append(l.homes, source)
			named = append(named, read.Files(filepath.Dir(source))...)
		}
	}
	if l.data == nil {
		l.data = slices.Compact(slices.Sorted(slices.Values(named)))
	}
	o := l.options
	flags := &mapping.Mapping{
		DateOrder: o.DateOrder, DecimalMark: o.DecimalMark, Encoding: o.Encoding, SeparateIDs: o.SeparateIDs,
		Answers: o.Answers,
	}
	unsaved := flags.Merge(o.Mapping)
	l.mapping = *unsaved.Merge(&l.binding)
	l.binding.Joins = slices.DeleteFunc(l.binding.Joins, func(j join.Join) bool {
		return slices.ContainsFunc(unsaved.Joins, j.SamePair)
	})
	return nil
}

// readMappingsBeside adds the mappings that lie beside the files, unless one was named.
func (l *loader) readMappingsBeside() error {
	seen := map[string]bool{}
	var used []string
	for _, f := range l.listing.Files {
		name := mapping.Beside(f.OnDisk)
		if l.options.MappingFile != "" || seen[name] {
			continue
		}
		seen[name] = true
		if _, err := os.Stat(name); err != nil {
			continue
		}
		beside, err := mapping.Read(name)
		if err != nil {
			return err
		}
		beside.Answers = beside.Answers.ReadFrom(name)
		for i := range beside.Tables {
			beside.Tables[i].Folder = mapping.FolderOf(f)
		}
		if len(beside.Joins)+len(beside.Mutual) > 0 {
			l.homes = append(l.homes, name)
		}
		l.mapping, used = *l.mapping.Merge(beside), append(used, name)
	}
	if len(used) == 1 {
		l.ledger.Warn("the mapping %s is used", used[0])
	} else if len(used) > 1 {
		l.ledger.Warn("the mappings %s are used", words.List(used, "and"))
	}
	return nil
}

// mappingFile returns where the next load of these sources will find choices about the whole of it.
func (l *loader) mappingFile() string {
	if len(l.homes) > 0 {
		return l.homes[0]
	}
	for _, f := range l.listing.Files {
		if f.OnDisk != "" && !strings.HasSuffix(f.OnDisk, mapping.Suffix) {
			return mapping.Beside(f.OnDisk)
		}
	}
	return ""
}

// addGraphFile merges a snapshot or a graph folder with the other sources.
func (l *loader) addGraphFile(ctx context.Context, source string) error {
	g, err := openGraph(ctx, source)
	if err != nil {
		return err
	}
	sink{l}.AddGraph(g, table.FileOf(source, nil))
	return g.Close()
}
