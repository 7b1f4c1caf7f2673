package gexf

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/records"
	"striate/internal/load/xmlfile"
)

var (
	instant  = regexp.MustCompile(`[^<>\[\](),;\s][^<>\[\](),;]*`)
	interval = regexp.MustCompile(`[\[(]\s*([^,;]*?)\s*,\s*([^,;]*?)\s*[\])]`)
)

// spellsOf reads the short ways to write spells in 1.3: <[1, 7]> for instants, and <[1, 2]; [5, 6]> for intervals.
func spellsOf(timestamps, intervals string) []records.Field {
	spells := records.Value{Kind: records.List, Key: "spells"}
	add := func(times ...records.Value) {
		isOpen := func(v records.Value) bool { return strings.HasSuffix(v.Text, "Infinity") }
		spell := records.Value{Kind: records.Object, Items: slices.DeleteFunc(times, isOpen)}
		spells.Items = append(spells.Items, spell)
	}
	for _, at := range instant.FindAllString(timestamps, records.MaxValues) {
		add(records.TextOrNumber("timestamp", strings.TrimSpace(at)))
	}
	for _, ends := range interval.FindAllStringSubmatch(intervals, records.MaxValues) {
		add(records.TextOrNumber("start", ends[1]), records.TextOrNumber("end", ends[2]))
	}
	return records.Value{Items: []records.Value{spells}}.Fields()
}

func timesOf(e xmlfile.Element) records.Value {
	times := records.Value{Kind: records.Object}
	for _, name := range []string{"start", "end", "timestamp"} {
		if text := cmp.Or(e.Attribute(name), e.Attribute(name+"open")); text != "" {
			times.Items = append(times.Items, records.TextOrNumber(name, text))
		}
	}
	return times
}
