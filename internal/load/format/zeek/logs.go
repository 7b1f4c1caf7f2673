package zeek

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/records"
	"striate/schema"
)

// The columns with the two hosts of a connection.
const (
	originator = "id.orig_h"
	responder  = "id.resp_h"
)

// logs is the kinds of log in one file.
type logs struct {
	in  *format.Input
	all []*log
}

type log struct {
	name string
	// Rows are kept apart by whether they have a host, since only the end shows whether the log is of connections.
	links, others *records.Table
	firstOther    int // its line
}

const maxLogs = 1000

// rotation is the time that Zeek adds to the name of a log when it starts the next.
var rotation = regexp.MustCompile(`[._]\d{2,8}([-:_+]\d{2,4}){2,}$`)

func (l *logs) stem() string { return layout.WithoutExtensions(path.Base(l.in.Path)) }

// logOf finds or starts a log. One that does not say its name is named after the file.
func (l *logs) logOf(name string) (*log, error) {
	name = cmp.Or(name, rotation.ReplaceAllString(l.stem(), ""))
	if i := slices.IndexFunc(l.all, func(known *log) bool { return known.name == name }); i >= 0 {
		return l.all[i], nil
	}
	if len(l.all) == maxLogs {
		return nil, fmt.Errorf("it has more than the limit of %d kinds of log", maxLogs)
	}
	file := l.in.File
	started := &log{name: name, links: records.NewTable(file, name), others: records.NewTable(file, name)}
	l.all = append(l.all, started)
	return started, nil
}

func isHost(f records.Field) bool {
	return f.Text != "" && (f.Name == originator || f.Name == responder)
}

func (l *log) add(line int, fields []records.Field) error {
	if slices.ContainsFunc(fields, isHost) {
		return l.links.Add(line, nil, fields)
	}
	l.firstOther = cmp.Or(l.firstOther, line)
	return l.others.Add(line, nil, fields)
}

func (l *log) declare(name string, declared *schema.Type) {
	l.links.Column(name).Declared, l.others.Column(name).Declared = declared, declared
}

func (l *logs) addTo(ctx context.Context, sink format.Sink) error {
	if len(l.all) == 0 {
		sink.Warn("%s is empty", l.in.Name)
	}
	for _, one := range l.all {
		if err := l.addLog(ctx, one, sink); err != nil {
			return err
		}
	}
	return nil
}

// addLog leaves out the rows of a log of connections that are about none, as some in weird.log and notice.log are.
func (l *logs) addLog(ctx context.Context, one *log, sink format.Sink) error {
	rows := one.links
	if rows.Len() == 0 && !rows.Has(originator) {
		rows = one.others
	} else if n := one.others.Len(); n > 0 {
		sink.Warn("%s: %s leaves out %s with neither %s nor %s (the first is on line %d)", l.in.Name,
			one.name, format.Count(n, "row", "rows"), originator, responder, one.firstOther)
	}
	if rows.Len() == 0 {
		return nil
	}
	t := rows.Table()
	if len(l.all) == 1 && t.Sheet == l.stem() {
		t.Sheet = ""
	}
	return sink.AddTable(ctx, t)
}
