package tui

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
)

// describe writes out all that can be reached from a value without leaving the app's own types and Bubbles'.
// What lies beyond, such as the session, is shared with other goroutines.
func describe(out *strings.Builder, v reflect.Value, seen map[uintptr]bool) {
	if path := v.Type().PkgPath(); v.Kind() == reflect.Struct && path != "" && !isScreenPackage(path) {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		fmt.Fprintf(out, "%x ", v.Pointer())
		if !v.IsNil() && !seen[v.Pointer()] {
			seen[v.Pointer()] = true
			describe(out, v.Elem(), seen)
		}
	case reflect.Interface:
		if !v.IsNil() {
			describe(out, v.Elem(), seen)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			out.WriteString("\n" + v.Type().Name() + "." + v.Type().Field(i).Name + " ")
			describe(out, v.Field(i), seen)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			describe(out, v.Index(i), seen)
		}
	case reflect.Map:
		fmt.Fprintf(out, "%x of %d ", v.Pointer(), v.Len())
	default:
		fmt.Fprintf(out, "%v ", v)
	}
}

func isScreenPackage(path string) bool {
	prefixes := []string{"striate/tui", "striate/internal/term", "charm.land/bubbles", "image"}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(path, prefix) })
}

func TestViewChangesNothing(t *testing.T) {
	d := driveDemo(t)
	state := func() []string {
		var out strings.Builder
		describe(&out, reflect.ValueOf(d.app), map[uintptr]bool{})
		return strings.Split(out.String(), "\n")
	}
	check := func(script string) {
		before := state()
		first := d.app.View().Content
		for i, line := range state() {
			if line != before[i] {
				t.Fatalf("after %s, drawing changed\n%s to\n%s", script, before[i], line)
			}
		}
		if len(before) < 100 || first == "" {
			t.Fatalf("only %d fields were compared", len(before))
		}
	}
	for _, script := range []string{
		"", "‹f2›", whiteHerds, "dra", "‹esc›‹tab›‹pgdown›", "⏎", "⏎‹end›", "‹esc›c", "‹esc›b", "‹esc›/os",
		"‹esc›?‹down›", "‹esc›‹ctrl+t›a note", "‹esc›‹ctrl+o›‹down›",
		"‹ctrl+g›‹down›", "‹ctrl+f›‹ctrl+k›", "‹esc›/steps⏎",
	} {
		d.burst(script)
		check(script)
		d.settle()
		check(script)
		d.send(tea.WindowSizeMsg{Width: 150 - d.app.size.X, Height: 44 - d.app.size.Y})
		check(script + " and a resize")
	}
}
