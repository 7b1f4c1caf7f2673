package infer

import (
	"cmp"
	"encoding/json"
	"strings"

	"striate/schema"
)

const listSeparators = ";|"

// readArray reads a list in brackets, as JSON or Python writes it. Quoted numbers come back like bare ones.
func readArray(text string) (items []string, ok bool) {
	text = strings.TrimSpace(text)
	if len(text) < 2 || text[0] != '[' || text[len(text)-1] != ']' {
		return nil, false
	}
	if strings.HasPrefix(text, "['") && !strings.ContainsAny(text, `"\`) {
		text = strings.ReplaceAll(text, "'", `"`)
	}
	var raw []json.RawMessage
	if json.Unmarshal([]byte(text), &raw) != nil {
		return nil, false
	}
	for _, item := range raw {
		var s string
		if item[0] == '[' || item[0] == '{' {
			return nil, false
		} else if json.Unmarshal(item, &s) != nil {
			s = string(item)
		}
		items = append(items, s)
	}
	return items, true
}

// splitList reads a list in brackets, or else items between separators, which a backslash escapes.
func splitList(text string, separator byte) (items []string) {
	if items, ok := readArray(text); ok {
		return items
	}
	escaped, start := `\`+string(separator), 0
	for i := 0; i <= len(text); i++ {
		if i == len(text) || text[i] == separator && (i == 0 || text[i-1] != '\\') {
			if item := strings.TrimSpace(text[start:i]); item != "" {
				items = append(items, strings.ReplaceAll(item, escaped, string(separator)))
			}
			start = i + 1
		}
	}
	return items
}

// listSeparator finds a character that divides at least one cell in twenty, and never with a space after it as in
// prose.
func (p *property) listSeparator() byte {
	for _, separator := range []byte(listSeparators) {
		divided, prose := 0, string(separator)+" "
		for _, s := range p.segments {
			if len(s.text) == 0 || !strings.Contains(s.allText(), string(separator)) {
				continue
			}
			if strings.Contains(s.allText(), prose) {
				divided = 0
				break
			}
			for _, text := range cells([]*Segment{s}) {
				if strings.IndexByte(text, separator) > 0 {
					divided++
				}
			}
		}
		if 20*divided >= p.filled {
			return separator
		}
	}
	return 0
}

// asList decides the type of the items as if they were a column of their own.
func (p *property) asList(kind schema.Kind, elem *schema.Type, separator byte) (err error) {
	p.separator, p.itemsOf = separator, map[*Segment]*Segment{}
	var all []*Segment
	for _, s := range p.segments {
		origin := s.Origin.item()
		origin.Type = elem
		if strings.Contains(s.allText(), `["`) {
			origin.Allow &^= Numbers // the writer quoted them
		}
		items := NewSegment(origin, 0)
		for _, text := range cells([]*Segment{s}) {
			for _, item := range splitList(text, separator) {
				items.Set(len(items.forms), item)
			}
		}
		items.applyStored()
		p.itemsOf[s], all = items, append(all, items)
	}
	p.items, err = Decide(p.name, all)
	if err != nil {
		return err
	}
	for _, items := range all {
		items.words, items.forms, items.text = nil, nil, nil
	}
	p.Type, p.Notes = schema.Of(kind, p.items.Type), append(p.Notes, p.items.Notes...)
	p.Warnings = append(p.Warnings, p.items.Warnings...)
	return nil
}

func (d *Decision) list(s *Segment, text string) (schema.Value, error) {
	texts := splitList(text, d.separator)
	items := make([]schema.Value, len(texts))
	for i, text := range texts {
		var err error
		items[i], err = d.items.value(d.itemsOf[s], text)
		if err != nil {
			return schema.Value{}, err
		}
	}
	return schema.NewCollection(d.Type.Kind, items), nil
}

// Items returns the texts in a cell: its items if the property is a list, or else the cell itself.
func (d *Decision) Items(text string) []string {
	if !d.Type.Kind.IsCollection() {
		return []string{text}
	}
	return splitList(text, cmp.Or(d.separator, ';'))
}
