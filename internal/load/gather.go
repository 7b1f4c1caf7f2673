package load

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"striate/internal/load/mapping"
	"striate/internal/load/table"
)

// gather finds the mappings, graphs, documents and tables among the sources.
func (l *loader) gather(ctx context.Context, sources []string) error {
	data, chosen, err := l.namedMappings(sources)
	if err != nil {
		return err
	}
	var graphs []string
	for _, source := range data {
		if isGraph(source) {
			graphs = append(graphs, source)
		} else if err := l.listing.Add(source); err != nil {
			return err
		}
	}
	if err := l.settleMapping(chosen); err != nil {
		return err
	}
	for _, source := range graphs {
		if err := l.addGraphFile(source); err != nil {
			return err
		}
	}
	return l.readFiles(ctx)
}

// namedMappings takes the mappings out of the sources. If nothing else is left, they name the data.
func (l *loader) namedMappings(sources []string) (data []string, chosen *mapping.Mapping, err error) {
	chosen = (&mapping.Mapping{DateOrder: l.options.DateOrder, DecimalMark: l.options.DecimalMark, Encoding: l.options.Encoding}).Merge(l.options.Mapping)
	var named []string
	for i, source := range append([]string{l.options.MappingFile}, sources...) {
		if i > 0 && !mapping.Is(source) {
			if !slices.Contains(data, filepath.Clean(source)) {
				data = append(data, filepath.Clean(source))
			}
		} else if source != "" {
			read, err := mapping.Read(source)
			if err != nil {
				return nil, nil, err
			}
			chosen, named = chosen.Merge(read), append(named, read.Files(filepath.Dir(source))...)
		}
	}
	if data == nil {
		data = slices.Compact(slices.Sorted(slices.Values(named)))
	}
	return data, chosen, nil
}

// settleMapping adds the mappings that lie beside the files, unless one was named.
func (l *loader) settleMapping(chosen *mapping.Mapping) error {
	seen := map[string]bool{}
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
		chosen = chosen.Merge(beside)
		l.ledger.Warn("the mapping %s is used", name)
	}
	l.mapping = *chosen
	return nil
}

// addGraphFile merges a snapshot or a graph folder with the other sources.
func (l *loader) addGraphFile(source string) error {
	g, err := openGraph(source)
	if err != nil {
		return err
	}
	sink{l}.AddGraph(g, table.FileOf(source, nil))
	return g.Close()
}
