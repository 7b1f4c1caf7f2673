package v1json

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/valuetext"
)

// Write writes V1 JSON. Reading it gives the same pattern, and it holds nothing that could steer a terminal.
func Write(p *ast.Pattern) []byte {
	var m members
	m.add("schema", quote(p.Schema))
	m.add("name", quote(p.Name))
	m.add("elements", block("[", spellEach(p.Elements, spellElement), "]"))
	m.add("nonidentical", spellList(p.Nonidentical, spellPair))
	m.add("order", spellList(p.Order, spellPair))
	for _, key := range slices.Sorted(maps.Keys(p.Unknown)) {
		var indented bytes.Buffer
		if json.Indent(&indented, compact(p.Unknown[key]), "", "  ") == nil {
			m.add(key, indented.String())
		}
	}
	return []byte(block("{", m, "}") + "\n")
}

// members is the "key": value pairs of an object, in the order written.
type members []string

// add leaves out a value that is spelled as nothing.
func (m *members) add(key, spelled string) {
	if spelled != "" {
		*m = append(*m, quote(key)+": "+spelled)
	}
}

func (m *members) addIf(present bool, key, spelled string) {
	if present {
		m.add(key, spelled)
	}
}

func (m *members) addUnknown(unknown map[string]json.RawMessage) {
	for _, key := range slices.Sorted(maps.Keys(unknown)) {
		m.add(key, string(compact(unknown[key])))
	}
}

func (m *members) inline() string { return "{" + strings.Join(*m, ", ") + "}" }

func block(open string, items []string, end string) string {
	if len(items) == 0 {
		return open + end
	}
	return open + strings.ReplaceAll("\n"+strings.Join(items, ",\n"), "\n", "\n  ") + "\n" + end
}

func quote[T ~string](text T) string { return string(valuetext.AppendJSONString(nil, string(text))) }

func spellEach[T any](items []T, spell func(T) string) []string {
	spelled := make([]string, len(items))
	for i, item := range items {
		spelled[i] = spell(item)
	}
	return spelled
}

func spellArray[T any](items []T, spell func(T) string) string {
	return "[" + strings.Join(spellEach(items, spell), ", ") + "]"
}

// spellList spells an empty list as nothing.
func spellList[T any](items []T, spell func(T) string) string {
	if len(items) == 0 {
		return ""
	}
	return spellArray(items, spell)
}

func spellPair(pair ast.TagPair) string {
	if pair.OrEqual {
		return spellTags([]string{pair.A, pair.B, "≤"})
	}
	return spellTags([]string{pair.A, pair.B})
}

func spellTags(tags []string) string { return spellArray(tags, quote) }

func spellID(id ast.ID) string { return strconv.Itoa(int(id)) }
