package load

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"striate/internal/files/textfile"
)

func (l *loader) note(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

// gather finds the mappings, graphs, documents and tables among the sources.
func (l *loader) gather(ctx context.Context, sources []string) error {
	data, mapping, err := l.namedMappings(sources)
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
	if err := l.settleMapping(mapping); err != nil {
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
func (l *loader) namedMappings(sources []string) (data []string, mapping *Mapping, err error) {
	mapping = (&Mapping{DateOrder: l.options.DateOrder, DecimalMark: l.options.DecimalMark, Encoding: l.options.Encoding}).Merge(l.options.Mapping)
	var named []string
	for i, source := range append([]string{l.options.MappingFile}, sources...) {
		if i > 0 && !isMapping(source) {
			if !slices.Contains(data, filepath.Clean(source)) {
				data = append(data, filepath.Clean(source))
			}
		} else if source != "" {
			read, err := ReadMapping(source)
			if err != nil {
				return nil, nil, err
			}
			mapping, named = mapping.Merge(read), append(named, read.files(filepath.Dir(source))...)
		}
	}
	if data == nil {
		data = slices.Compact(slices.Sorted(slices.Values(named)))
	}
	return data, mapping, nil
}

func isMapping(source string) bool {
	if extensionOf(source) != ".json" {
		return false
	}
	data, err := textfile.ReadFile(source, maxMappingBytes)
	return err == nil && bytes.Contains(data, []byte(`"`+mappingKey+`"`))
}

// files lists the files in a folder that the mapping names.
func (m *Mapping) files(folder string) (files []string) {
	for _, entry := range m.Tables {
		name := filepath.Join(folder, entry.File)
		if found, _ := filepath.Glob(name); found == nil && entry.File != "" && !entry.Skip {
			files = append(files, name)
		} else if entry.File != "" {
			files = append(files, found...)
		}
	}
	return files
}

// settleMapping adds the mappings that lie beside the files, unless one was named.
func (l *loader) settleMapping(mapping *Mapping) error {
	seen := map[string]bool{}
	for _, f := range l.listing.Files {
		name := mappingBeside(f.OnDisk)
		if l.options.MappingFile != "" || seen[name] {
			continue
		}
		seen[name] = true
		if _, err := os.Stat(name); err != nil {
			continue
		}
		beside, err := ReadMapping(name)
		if err != nil {
			return err
		}
		mapping = mapping.Merge(beside)
		l.ledger.warn("the mapping %s is used", name)
	}
	l.mapping = *mapping
	return nil
}
