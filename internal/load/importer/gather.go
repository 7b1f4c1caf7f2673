package importer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/files/textfile"
	"striate/internal/load/table"
)

var (
	tableExtensions    = strings.Fields(".csv .tsv .tab .psv .edges .edgelist")
	workbookExtensions = strings.Fields(".xlsx .xlsm")
	textExtensions     = strings.Fields(".txt .dat .graphml .xml .json .jsonl .ndjson .ijson .ftm")
	otherData          = strings.Fields(".xls .xlsb .ods .parquet .gexf .gml .tar .tgz .zst .bz2 .xz .7z .rar .zip")
)

func extensionOf(name string) string { return strings.ToLower(path.Ext(name)) }

func isTableName(name string) bool { return slices.Contains(tableExtensions, extensionOf(name)) }

func (l *load) note(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

// gather finds the mappings, graphs, documents and tables among the sources.
func (l *load) gather(ctx context.Context, sources []string) error {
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
	var records ftmRecords
	for _, f := range l.listing.Files {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := l.addFile(ctx, f, &records); err != nil {
			return err
		}
	}
	l.addFollowTheMoney(&records)
	return nil
}

// namedMappings takes the mappings out of the sources. If nothing else is left, they name the data.
func (l *load) namedMappings(sources []string) (data []string, mapping *Mapping, err error) {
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
func (l *load) settleMapping(mapping *Mapping) error {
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

func (l *load) addFile(ctx context.Context, f *table.File, records *ftmRecords) error {
	extension := extensionOf(f.Path)
	switch {
	case slices.Contains(otherData, extension):
		return l.cannotRead(f, "save or unpack it as CSV, xlsx, GraphML or a zip of those")
	case !f.Named && extension != "" && !slices.Contains(slices.Concat(tableExtensions, workbookExtensions, textExtensions), extension),
		!f.Named && extension == "" && !onlyAPart.MatchString(path.Base(f.Path)), strings.HasSuffix(f.Path, mappingSuffix):
		return nil
	case slices.Contains(workbookExtensions, extension):
		l.progress("reading "+path.Base(f.Path), f)
		sheets, err := f.Sheets(ctx, isHeader)
		l.tables = append(l.tables, sheets...)
		return l.keepInput(f, err)
	}
	text, err := l.textOf(f, l.mapping.Encoding)
	if err != nil {
		return err
	}
	l.texts = append(l.texts, text)
	head := bytes.TrimSpace(text.Head)
	text.Head = nil // a folder may have thousands of files
	switch {
	case bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("graphml")):
		return l.keepInput(f, l.addGraphML(ctx, text, head))
	case looksLikeFollowTheMoney(head):
		return l.keepInput(f, l.readFollowTheMoney(ctx, text, records))
	case extension == ".xml" || extension == ".graphml" || strings.Contains(extension, "json") || extension == ".ftm":
		return l.cannotRead(f, "it is neither GraphML nor FollowTheMoney JSON lines")
	case bytes.HasPrefix(head, []byte(strings.Join(rejectsHeader, ","))):
		return nil
	}
	t, err := text.Table(isHeader)
	if errors.Is(err, table.ErrNotText) && !isTableName(f.Path) {
		return l.cannotRead(f, "it is not text")
	}
	if t != nil {
		l.tables = append(l.tables, t)
	} else if err == nil {
		l.ledger.warn("%s is empty", f.Name)
	}
	return l.keepInput(f, err)
}

// keepInput refuses to write the rejected rows over a file that is being loaded.
func (l *load) keepInput(f *table.File, err error) error {
	input, _ := os.Stat(f.OnDisk)
	if rejects, absent := os.Stat(l.options.RejectsFile); absent == nil && os.SameFile(input, rejects) {
		return fmt.Errorf("%s is being loaded, so the rejected rows cannot be written to it", f.OnDisk)
	}
	return err
}

func (l *load) textOf(f *table.File, codePage string) (*table.Text, error) {
	var encoding *textfile.Encoding
	if codePage != "" {
		found, err := textfile.Lookup(codePage)
		if err != nil {
			return nil, err
		}
		encoding = &found
	}
	return f.Text(encoding)
}

// noteEncodings comes after the reading, since the first letter that shows a code page may be on the last line.
func (l *load) noteEncodings() {
	for _, text := range l.texts {
		if name, certain := text.Encoding(); !certain && l.mapping.Encoding == "" {
			l.ledger.warn("%s is not Unicode and is read as %s; if its letters look wrong, name its code page with --encoding", text.File.Name, name)
		} else if name != "utf-8" {
			l.note("%s is read as %s", text.File.Name, name)
		}
	}
}

func (l *load) cannotRead(f *table.File, advice string) error {
	if f.Named {
		return fmt.Errorf("%s cannot be loaded: %s", f.Name, advice)
	}
	l.ledger.warn("%s is left out: %s", f.Name, advice)
	return nil
}

func (l *load) nothingFound(sources []string) error {
	found := fmt.Sprintf("%s: found no table, GraphML or FollowTheMoney file to load", strings.Join(sources, ", "))
	return errors.New(strings.Join(append([]string{found}, l.ledger.Warnings...), "\n"))
}
