// Package zeek reads the logs of the Zeek network monitor.
package zeek

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/records"
	"striate/internal/load/table"
	"striate/schema"
)

// Format reads its tab-separated logs, and knows the ends of a connection in any table.
var Format = format.Format{Extensions: []string{".log"}, Claims: claims, Read: read, LayOut: layOut}

func claims(in *format.Input) bool {
	return bytes.HasPrefix(in.Head, []byte("#separator ")) || bytes.HasPrefix(in.Head, []byte("#fields\t"))
}

// reader follows the lines that start with #. Logs that were joined into one file have them again.
type reader struct {
	logs
	settings      map[string]string
	fields, types []string
	current       *log
	row           []records.Field
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	r := &reader{logs: logs{in: in}, settings: map[string]string{
		"separator": "\t", "set_separator": ",", "empty_field": "(empty)", "unset_field": "-", "path": "",
	}}
	err := in.ReadText(ctx, sink, func(text io.Reader) error {
		return records.EachLine(in.File, text, func(line int, data []byte) error {
			err := r.readLine(line, string(data))
			if fault, ok := errors.AsType[records.Fault](err); ok {
				sink.Reject(in.File, line, string(data), string(fault))
				return nil
			}
			return err
		})
	})
	if err != nil {
		return err
	}
	return r.addTo(ctx, sink)
}

func (r *reader) readLine(line int, text string) error {
	text = strings.TrimRight(text, " ") // as a table trims its cells
	if separator, found := strings.CutPrefix(text, "#separator "); found && separator != "" {
		r.settings["separator"] = unescape(separator)
		return nil
	}
	cells := strings.SplitN(text, r.settings["separator"], table.MaxColumns+2)
	name, isSetting := strings.CutPrefix(cells[0], "#")
	_, known := r.settings[name]
	switch {
	case strings.TrimSpace(text) == "":
	case !isSetting:
		return r.addRow(line, cells)
	case name == "fields":
		r.fields, r.types, r.current = cells[1:], nil, nil
	case name == "types":
		r.types, r.current = cells[1:], nil
	case known && len(cells) > 1 && cells[1] != "":
		r.settings[name], r.current = unescape(cells[1]), nil
	}
	return nil
}

func (r *reader) startTable(line int) (err error) {
	r.current, err = r.logOf(r.settings["path"])
	if err != nil {
		return fmt.Errorf("line %d: %w", line, err)
	}
	r.types = append(r.types, make([]string, max(0, len(r.fields)-len(r.types)))...)
	for i, name := range r.fields {
		item, isList := itemType(r.types[i])
		declared := types[item]
		if isList {
			declared = schema.Of(schema.List, cmp.Or(declared, schema.StringType))
		}
		r.current.declare(name, declared)
	}
	return nil
}

// types leaves out enum, which is inferred to be categories.
var types = map[string]*schema.Type{
	"time": schema.DateTimeType, "interval": schema.DurationType, "double": schema.FloatType, "bool": infer.Boolean,
	"int": schema.IntType, "count": schema.IntType, "port": schema.IntType,
	"addr": schema.StringType, "subnet": schema.StringType, "string": schema.StringType,
}

// itemType reads set[addr] and the like.
func itemType(name string) (item string, isList bool) {
	_, item, isList = strings.Cut(name, "[")
	if isList {
		return strings.TrimSuffix(item, "]"), true
	}
	return name, false
}

func (r *reader) addRow(line int, cells []string) error {
	if len(cells) != len(r.fields) {
		const problem = "ragged row: the #fields line has %d columns and this row has %d"
		return records.Fault(fmt.Sprintf(problem, len(r.fields), len(cells)))
	}
	if r.current == nil {
		if err := r.startTable(line); err != nil {
			return err
		}
	}
	r.row = r.row[:0]
	for i, cell := range cells {
		item, isList := itemType(r.types[i])
		switch {
		case cell == r.settings["unset_field"] || cell == r.settings["empty_field"]:
		case isList:
			items := strings.Split(cell, r.settings["set_separator"])
			for j := range items {
				items[j] = r.spell(item, items[j])
			}
			r.row = append(r.row, records.ListOf(r.fields[i], items))
		default:
			r.row = append(r.row, records.Field{Name: r.fields[i], Text: r.spell(item, cell), Number: item == "double"})
		}
	}
	return r.current.add(line, r.row)
}

// spell writes a time or an interval, which are seconds, as a table would.
func (r *reader) spell(typeName, text string) string {
	if text == r.settings["unset_field"] {
		return ""
	}
	if typeName != "time" && typeName != "interval" {
		return unescape(text)
	}
	seconds, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil:
		return text
	case typeName == "time":
		return time.UnixMicro(int64(math.Round(seconds * 1e6))).UTC().Format("2006-01-02T15:04:05.999999")
	}
	return "PT" + strconv.FormatFloat(seconds, 'f', -1, 64) + "S"
}

var escape = regexp.MustCompile(`\\\\|\\x[0-9a-fA-F]{2}`)

// unescape leaves the escapes in a text whose bytes would not be UTF-8.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	plain := escape.ReplaceAllStringFunc(text, func(one string) string {
		unquoted, _ := strconv.Unquote(`"` + one + `"`) // the pattern allows only valid escapes
		return unquoted
	})
	if !utf8.ValidString(plain) {
		return text
	}
	return plain
}

// layOut makes each row a link from the host that began a connection to the one that answered.
func layOut(t *table.Table) []*layout.Layout {
	from, to := slices.Index(t.Header, originator), slices.Index(t.Header, responder)
	if from < 0 || to < 0 {
		return nil
	}
	l := layout.New(t, "Zeek")
	l.Assign(from, layout.RoleFrom)
	l.Assign(to, layout.RoleTo)
	if at := slices.Index(t.Header, "ts"); at >= 0 {
		l.Columns[at].Declared = schema.DateTimeType
	}
	l.From.TypeName, l.To.TypeName, l.UnknownEnds = "Host", "Host", true
	return []*layout.Layout{l}
}
