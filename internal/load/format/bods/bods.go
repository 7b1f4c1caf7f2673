// Package bods reads the Beneficial Ownership Data Standard, versions 0.1 to 0.4.
package bods

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"striate/internal/load/format"
	"striate/internal/load/records"
	"striate/internal/load/table"
)

// Format is statements in a list or on lines.
var Format = format.Format{Extensions: records.JSONExtensions, Claims: claims, ReadAll: readAll}

func claims(in *format.Input) bool {
	first := records.Peek(in).Record()
	if packed := first.Get("statements").Each(); len(packed) > 0 {
		first = packed[0]
	}
	return first.Has("statementID") || first.Has("statementId") || first.Has("recordId", "recordType")
}

// kinds gives the type of entity for each type of statement, in the words of 0.4 and of the versions before it.
var kinds = map[string]string{
	"person": "Person", "personStatement": "Person", "entity": "Entity", "entityStatement": "Entity",
	"relationship": relationship, "ownershipOrControlStatement": relationship,
}

const relationship = "interest"

// statement is what is said of one person, entity or relationship at one date.
type statement struct {
	at         records.Place
	id, kind   string
	date       time.Time
	closed     bool
	fields     []records.Field
	party      string // of a relationship; empty if unspecified
	subject    string
	interests  []interest
	replacedBy *statement
}

type interest struct {
	kind   string
	ended  bool
	fields []records.Field
}

type reader struct {
	statements []*statement
	byID       map[string]*statement
	replaces   map[*statement][]string
	older      int
	former     int // interests
}

func readAll(ctx context.Context, inputs []*format.Input, sink format.Sink) error {
	r := &reader{byID: map[string]*statement{}, replaces: map[*statement][]string{}}
	for _, in := range inputs {
		file := records.JSON{Splits: func(path string) bool { return path == "statements" }}
		file.Visit = func(_ string, v records.Value) error { return r.add(in.File, v) }
		if err := file.Read(ctx, in, sink); err != nil {
			return err
		}
	}
	r.applyReplacements()
	if r.older > 0 {
		sink.Warn("BODS: only the latest statement about each record is loaded, which leaves out %d", r.older)
	}
	return r.addTo(sink)
}

func (r *reader) add(file *table.File, v records.Value) error {
	if slices.ContainsFunc(v.Items, func(m records.Value) bool { return m.Key == "statements" }) {
		return nil // the package around them
	}
	s := &statement{
		at:   records.Place{File: file, Line: v.Line},
		id:   cmp.Or(v.Get("recordId").Text, v.Get("statementID").Text, v.Get("statementId").Text),
		kind: kinds[cmp.Or(v.Get("recordType").Text, v.Get("statementType").Text)],
		date: timeOf(cmp.Or(v.Get("statementDate").Text, v.Get("publicationDetails", "publicationDate").Text)),
	}
	if s.id == "" || s.kind == "" {
		return records.Fault("a BODS statement needs an id, and must be about a person, an entity or a relationship")
	}
	s.closed = v.Get("recordStatus").Text == "closed"
	for _, id := range v.Get("replacesStatements").Each() {
		r.replaces[s] = append(r.replaces[s], id.Text)
	}
	s.read(v.Inline("recordDetails").Without("recordId", "recordType", "statementID", "statementType"))
	if known := r.byID[s.id]; known == nil {
		r.statements, r.byID[s.id] = append(r.statements, s), s
	} else if !s.date.Equal(known.date) || !slices.Equal(s.fields, known.fields) {
		r.older++
		if !s.date.Before(known.date) {
			*known = *s
		}
	}
	return nil
}

func (s *statement) read(v records.Value) {
	if s.kind != relationship {
		s.fields = v.Fields()
		if name := nameOf(v); name != "" && !v.Has("name") {
			s.fields = append(s.fields, records.Field{Name: "name", Text: name})
		}
		return
	}
	s.party, v = takeEnd(v, "interestedParty")
	s.subject, v = takeEnd(v, "subject")
	s.fields = v.Without("interests").Fields()
	for _, one := range v.Get("interests").Each() {
		// Before 0.4, an end date is all that tells of an interest that has ceased.
		end := one.Get("endDate").Text
		ended := end != "" && timeOf(end).Before(time.Now())
		s.interests = append(s.interests, interest{one.Get("type").Text, ended, one.Without("type").Fields()})
	}
}

// timeOf reads a date, which may be partial or have a time. Any other text is earlier than all.
func timeOf(text string) time.Time {
	for _, form := range []string{time.DateOnly, time.RFC3339, "2006-01-02T15:04:05", "2006-01", "2006"} {
		if at, err := time.Parse(form, text); err == nil {
			return at
		}
	}
	return time.Time{}
}

// nameOf prefers a person's legal name to a former or other one.
func nameOf(person records.Value) string {
	names := person.Get("names").Each()
	if len(names) == 0 {
		return ""
	}
	isLegal := func(n records.Value) bool { return n.Get("type").Text == "legal" || n.Get("type").Text == "individual" }
	name := names[max(0, slices.IndexFunc(names, isLegal))]
	parts := name.Get("givenName").Text + " " + name.Get("familyName").Text
	return cmp.Or(name.Get("fullName").Text, strings.TrimSpace(parts))
}

// takeEnd takes out the id at one end. Where there is none, the reason for that stays.
func takeEnd(v records.Value, key string) (id string, rest records.Value) {
	end := v.Get(key)
	id = cmp.Or(end.Text, end.Get("describedByPersonStatement").Text, end.Get("describedByEntityStatement").Text)
	if id == "" {
		return "", v
	}
	return id, v.Without(key)
}

// applyReplacements follows the versions before 0.4, where a new statement names those that it replaces.
func (r *reader) applyReplacements() {
	for _, s := range r.statements {
		for _, id := range r.replaces[s] {
			if old := r.byID[id]; old != nil && old.replacedBy == nil && old.kind == s.kind && s.latest() != old {
				old.replacedBy = s
				r.older++
			}
		}
	}
}

func (s *statement) latest() *statement {
	last := s
	for last.replacedBy != nil {
		last = last.replacedBy
	}
	for s != last { // so that a long chain is walked once
		s, s.replacedBy = s.replacedBy, last
	}
	return last
}
