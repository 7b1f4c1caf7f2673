package sentence_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/demo"
	"striate/internal/load/builtin"
	"striate/internal/testkit"
	"striate/internal/text/token"
)

func listing(t *testing.T, source engine.Source, line string) builderapi.Listing {
	t.Helper()
	b := builderapi.Of(builder.New(source))
	found, err := b.At(b.Blank(), 0).SearchAll(t.Context(), line)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// underlined writes a line with the role of each word that is not filler.
func underlined(line string, marks []token.Mark) string {
	names := map[token.Role]string{
		token.Type: "type", token.Link: "link", token.Property: "property",
		token.Value:  "value",
		token.Number: "number", token.Negation: "negation", token.Unused: "unused",
	}
	var words []string
	for _, m := range marks {
		if word := line[m.From:m.To]; m.Role == token.Filler {
			words = append(words, word)
		} else {
			words = append(words, fmt.Sprintf("%s[%s]", names[m.Role], word))
		}
	}
	return strings.Join(words, " ")
}

func TestAnOfferSaysHowEachWordWasRead(t *testing.T) {
	const line = "  people with height over 190 who don't own a white horse"
	got := listing(t, builtin.FromGraph(demo.Graph()), line)
	const want = "type[people] with property[height] number[over] number[190] who do negation[n't] link[own] a " +
		"value[white] type[horse]"
	if said := underlined(line, got.Offers[0].Marks); said != want || got.Unclear {
		t.Errorf("got %s, unclear: %v", said, got.Unclear)
	}
}

func TestAnUnusedWordIsMarkedAndStopsTheLine(t *testing.T) {
	const line = "people who own a horse of doom"
	got := listing(t, builtin.FromGraph(demo.Graph()), line)
	const want = "type[people] who link[own] a type[horse] unused[of] unused[doom]"
	if said := underlined(line, got.Marks); said != want || len(got.Offers) > 0 || !got.Fault {
		t.Errorf("got %s, with %d offers", said, len(got.Offers))
	}
}

func TestRivalReadingsAreAllOfferedAndNoneIsTakenUnasked(t *testing.T) {
	got := listing(t, builtin.FromGraph(demo.Graph()), "people who own 3 horses")
	if !got.Unclear || len(got.Offers) != 2 ||
		!strings.Contains(got.Offers[0].Words, "= 3") || !strings.Contains(got.Offers[1].Words, "≥ 3") {
		t.Errorf("got %+v", got)
	}
}

func TestShortMovesStayFirst(t *testing.T) {
	b := builderapi.Of(builder.New(builtin.FromGraph(demo.Graph())))
	built, err := b.Type(t.Context(), "pers")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"horse", "not horse", "height > 190", "top 5 height", "female"} {
		found, err := b.At(built.Pattern, built.Cursor).SearchAll(t.Context(), line)
		if err != nil || found.Unclear || found.Offers[0].Marks != nil {
			t.Errorf("%s: %v, %+v", line, err, found)
		}
	}
}

// unreadable is a source whose values cannot be read.
type unreadable struct{ engine.Source }

func (unreadable) Values(context.Context, engine.Property, string, int) ([]engine.Frequency, error) {
	return nil, errors.New("the disk is gone")
}

func TestNothingIsOfferedWithoutTheData(t *testing.T) {
	got := listing(t, unreadable{builtin.FromGraph(demo.Graph())}, "people who own a dragon named Rimefang")
	if len(got.Offers) > 0 || !strings.Contains(got.Note, "the disk is gone") {
		t.Errorf("got %+v", got)
	}
}

// Whatever words are dropped, swapped or put in, a line gives valid patterns whose marks cover every word, or none.
func TestMangledSentencesAreReadWholeOrNotAtAll(t *testing.T) {
	for _, path := range worlds(t) {
		w := openWorld(t, path)
		b := builderapi.Of(builder.New(w.source))
		var lines [][]string
		for _, c := range w.cases {
			typed, _, _ := strings.Cut(strings.NewReplacer(" !!", " =>", " ==", " =>").Replace(c), " =>")
			lines = append(lines, strings.Fields(strings.ReplaceAll(typed, "⏎", "")))
		}
		vocabulary := slices.Concat(lines...)
		testkit.Property(t, func(t *rapid.T) {
			line := strings.Join(mangled(t, rapid.SampledFrom(lines).Draw(t, "line"), vocabulary), " ")
			found, err := b.At(b.Blank(), 0).SearchAll(t.Context(), line)
			if err != nil {
				t.Fatal(err)
			}
			for _, offer := range found.Offers {
				if offer.Marks != nil {
					checkReading(t, b, line, offer)
				}
			}
		})
	}
}

func mangled(t *rapid.T, words, vocabulary []string) []string {
	words = slices.Clone(words)
	for range rapid.IntRange(1, 3).Draw(t, "changes") {
		at := rapid.IntRange(0, len(words)).Draw(t, "at")
		from := rapid.IntRange(0, len(vocabulary)-1).Draw(t, "from")
		put := vocabulary[from:min(len(vocabulary), from+rapid.IntRange(0, 4).Draw(t, "put"))]
		words = slices.Replace(words, at, min(len(words), at+rapid.IntRange(0, 1).Draw(t, "dropped")), put...)
	}
	return words
}

func checkReading(t *rapid.T, b builderapi.Builder, line string, offer builderapi.Offer) {
	built, err := offer.Move.Apply(b.Blank())
	if err != nil || built.Checked.Err() != nil {
		t.Fatalf("%q: %v, %v", line, err, built.Checked.Err())
	}
	var read strings.Builder
	for _, m := range offer.Marks {
		if m.Role != token.Unused {
			read.WriteString(line[m.From:m.To])
		}
	}
	bare := strings.NewReplacer(" ", "", "?", "").Replace
	if bare(read.String()) != bare(line) {
		t.Fatalf("%q was read as %s", line, underlined(line, offer.Marks))
	}
}
