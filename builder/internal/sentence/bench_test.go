package sentence_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
)

// wideGraph has people, accounts and cities among 200 entity types, with five properties and two links each.
func wideGraph(b *testing.B) engine.Source {
	b.Helper()
	types := []string{"Person", "Account", "City"}
	for len(types) < 200 {
		n := len(types)
		types = append(types, fmt.Sprintf("%c%cgister%c", 'B'+n%20, "aeiou"[n/20%5], 'k'+n/100))
	}
	var entities, links strings.Builder
	entities.WriteString(":ID,name,kind,country,age:int,opened:date,:LABEL\n")
	links.WriteString(":START_ID,:END_ID,:TYPE,amount:double,date:date\n")
	for i := range 20 {
		link := func(from, name, to string) {
			fmt.Fprintf(&links, "%s%d,%s%d,%s,%d,2021-01-%02d\n", from, i, to, (i+1)%20, name, 100*i, i+1)
		}
		for n, t := range types {
			fmt.Fprintf(&entities, "%s%d,%[1]s %[2]d,%s,Norway,%[2]d,2020-01-01,%[1]s\n", t, i,
				[]string{"savings", "joint"}[i%2])
			link(t, "HAS_"+strings.ToUpper(types[(n+1)%200]), types[(n+1)%200])
			link(t, "CITES_"+strings.ToUpper(t), types[(n*7+3)%200])
		}
		link("Person", "KNOWS", "Person")
		link("Person", "OWNS", "Account")
		link("Person", "LIVES_IN", "City")
		link("Account", "TRANSFER", "Account")
	}
	folder := b.TempDir()
	for name, text := range map[string]string{"entities.csv": entities.String(), "links.csv": links.String()} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	source, err := engine.Open(b.Context(), folder)
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { _ = source.Close() })
	return source
}

// The line goes through the whole palette. "cold" also makes the lexicon, and looks every word up in the data anew.
func BenchmarkReadTwentyWords(b *testing.B) {
	const line = "people in Norway who know someone who owns a savings account that sent more than 3 transfers " +
		"over 500 in 2021"
	source := wideGraph(b)
	read := func(b *testing.B, from builderapi.Builder) {
		found, err := from.At(from.Blank(), 0).SearchAll(b.Context(), line)
		if err != nil || len(found.Offers) == 0 || found.Unclear {
			b.Fatal(err, found.Note)
		}
	}
	b.Run("cold", func(b *testing.B) {
		for b.Loop() {
			read(b, builderapi.Of(builder.New(source)))
		}
	})
	b.Run("warm", func(b *testing.B) {
		warm := builderapi.Of(builder.New(source))
		for b.Loop() {
			read(b, warm)
		}
	})
}
