package load

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"striate/internal/files/textfile"
	"striate/internal/load/format"
	"striate/internal/load/format/delimited"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
)

// otherData are the extensions of data that no format reads. Such a file is never passed over in silence.
var otherData = strings.Fields(`.xls .xlsb .fods .orc .avro .arrow .feather .mtgx .mtgl
	.tar .tgz .zst .bz2 .xz .7z .rar .zip`)

func extensionOf(name string) string { return strings.ToLower(path.Ext(name)) }

// readFiles hands each listed file to its format.
func (l *loader) readFiles(ctx context.Context) error {
	together := map[*format.Format][]*format.Input{}
	for _, f := range l.listing.Files {
		if err := ctx.Err(); err != nil {
			return err
		}
		in := &format.Input{File: f, Extension: extensionOf(f.Path)}
		own, err := l.formatOf(in)
		switch {
		case own == nil || err != nil:
		case own.ReadAll != nil:
			together[own] = append(together[own], in)
		default:
			err = own.Read(ctx, in, sink{l})
		}
		in.Head = nil // a folder may have thousands of files
		if unreadable, ok := errors.AsType[*format.UnreadableError](err); ok {
			err = l.cannotRead(f, unreadable.Advice)
		}
		if err != nil {
			return err
		}
	}
	for i := range formats {
		if inputs := together[&formats[i]]; inputs != nil {
			if err := formats[i].ReadAll(ctx, inputs, sink{l}); err != nil {
				return err
			}
		}
	}
	return nil
}

// formatOf opens a file's text if it has any. It returns nil for a file that is no data.
func (l *loader) formatOf(in *format.Input) (own *format.Format, err error) {
	own = firstFormat(func(f format.Format) bool { return slices.Contains(f.Extensions, in.Extension) })
	isPart := in.Extension == "" && layout.IsPartName(path.Base(in.Path))
	switch {
	case slices.Contains(otherData, in.Extension):
		return nil, &format.UnreadableError{Advice: "save or unpack it as CSV, xlsx, Parquet or a zip of those"}
	case !in.Named && own == nil && !isPart, strings.HasSuffix(in.Path, mapping.Suffix), mapping.Is(in.OnDisk):
		return nil, nil
	case own != nil && own.Claims == nil:
		return own, l.keepInput(in.File)
	}
	own = firstFormat(func(f format.Format) bool { return f.Magic != "" && in.StartsWith(f.Magic) })
	if own != nil {
		return own, l.keepInput(in.File)
	}
	in.Text, err = l.textOf(in.File, l.mapping.Encoding)
	if err != nil {
		return nil, err
	}
	l.texts = append(l.texts, in.Text)
	in.Head, in.Text.Head = bytes.TrimSpace(in.Text.Head), nil
	isPattern := in.Extension == ".json" && bytes.Contains(in.Head, []byte(`"elNum"`))
	if isPattern && in.Named {
		return nil, &format.UnreadableError{Advice: "it is a pattern or its results; an answer is loaded from GraphML"}
	}
	if isPattern || bytes.HasPrefix(in.Head, []byte(strings.Join(ledger.RejectsHeader, ","))) {
		return nil, nil
	}
	if len(in.Head) == 0 && !delimited.IsTableName(in.Path) {
		return nil, &format.UnreadableError{Advice: "it is empty"}
	}
	own = firstFormat(func(f format.Format) bool { return f.Claims != nil && f.Claims(in) })
	if own == nil {
		return nil, &format.UnreadableError{Advice: "it is not GraphML, GEXF, GML or a Zeek log; save it as CSV"}
	}
	return own, l.keepInput(in.File)
}

// keepInput refuses to write the rejected rows over a file that is being loaded.
func (l *loader) keepInput(f *table.File) error {
	input, _ := os.Stat(f.OnDisk)
	if rejects, absent := os.Stat(l.options.RejectsFile); absent == nil && os.SameFile(input, rejects) {
		return fmt.Errorf("%s is being loaded, so the rejected rows cannot be written to it", f.OnDisk)
	}
	return nil
}

func (l *loader) textOf(f *table.File, codePage string) (*table.Text, error) {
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
func (l *loader) noteEncodings() {
	for _, text := range l.texts {
		if text.Declared {
			continue
		}
		if name, certain := text.Encoding(); !certain && l.mapping.Encoding == "" {
			l.ledger.Warn("%s is not Unicode and is read as %s; "+
				"if its letters look wrong, name its code page with --encoding", text.File.Name, name)
		} else if name != "utf-8" {
			l.ledger.Note("%s is read as %s", text.File.Name, name)
		}
	}
}

// cannotRead refuses a file that was named, and leaves out one that was only found.
func (l *loader) cannotRead(f *table.File, advice string) error {
	if f.Named {
		return fmt.Errorf("%s cannot be loaded: %s", f.Name, advice)
	}
	l.ledger.Warn("%s is left out: %s", f.Name, advice)
	return nil
}

func (l *loader) nothingFound(sources []string) error {
	found := fmt.Sprintf("%s: found no table or graph to load", strings.Join(sources, ", "))
	return errors.New(strings.Join(append([]string{found}, l.ledger.Warnings...), "\n"))
}
