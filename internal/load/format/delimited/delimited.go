// Package delimited reads CSV and its kin.
package delimited

import (
	"context"
	"errors"
	"path"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/table"
)

// Format takes any text that is not named as another format, so it comes after the other formats of text.
var Format = format.Format{
	Extensions: slices.Concat(extensions, []string{".txt", ".dat"}),
	Claims:     claims,
	Read:       read,
}

var extensions = strings.Fields(".csv .tsv .tab .psv .edges .edgelist")

// IsTableName reports whether a file's name says that it is a table.
func IsTableName(name string) bool {
	return slices.Contains(extensions, strings.ToLower(path.Ext(name)))
}

func claims(in *format.Input) bool {
	if in.Extension == ".log" {
		return in.Named
	}
	return !slices.Contains([]string{".xml", ".graphml", ".gexf", ".gml"}, in.Extension)
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	t, err := in.Text.Table(sink.IsHeader)
	switch {
	case errors.Is(err, table.ErrNotText) && !IsTableName(in.Path):
		return &format.UnreadableError{Advice: "it is not text"}
	case err != nil:
		return err
	case t == nil:
		sink.Warn("%s is empty", in.Name)
	default:
		t.SkipNonData()
		warnOfStrayQuotes(t, sink)
		return sink.AddTable(ctx, t)
	}
	return nil
}

func warnOfStrayQuotes(t *table.Table, sink format.Sink) {
	for _, heading := range t.Header {
		if strings.Count(heading, `"`)%2 == 1 {
			sink.Warn("%s, line %d: the heading %.60s has a stray quote, which is read as part of its name",
				t.Name(), t.HeaderLine, heading)
		}
	}
}
