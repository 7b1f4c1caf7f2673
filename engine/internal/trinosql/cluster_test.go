package trinosql_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"striate/builder"
	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/cases/attach"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/oncluster"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
	"striate/pattern"
	"striate/schema"
)

func patternCount(otherwise int) int {
	if n, err := strconv.Atoi(os.Getenv("STRIATE_TEST_PATTERNS")); err == nil {
		return n
	}
	return otherwise
}

// sources is one graph, here and on the cluster.
type sources struct{ local, remote engine.Source }

func put(t *testing.T, g *graph.Graph) sources {
	t.Helper()
	remote := must.Get(engine.Open(t.Context(), oncluster.Put(t, g)))
	t.Cleanup(func() { _ = remote.Close() })
	return sources{builtin.FromGraph(g), remote}
}

// agree fails unless the same is said of both answers to a pattern.
func (s sources) agree(t testing.TB, p *ast.Pattern, say func(engine.Answer) string) {
	t.Helper()
	remote := ask.Source(t, s.remote, p)
	defer func() {
		if t.Failed() {
			t.Log(notation.Format(p), "\n", remote.Explain())
		}
	}()
	if here, there := say(ask.Source(t, s.local, p)), say(remote); here != there {
		t.Errorf("%s", diff.Diff("embedded", []byte(here), "cluster", []byte(there)))
	}
}

func spell(v schema.Value) string {
	if v.Kind() == schema.Float {
		return fmt.Sprint(v.Float() + 0)
	}
	return fmt.Sprint(v.Kind(), v.Whole(), v.Text(), v.Openness(), spellAll(v.Items()))
}

func spellAll(values []schema.Value) (texts []string) {
	for _, v := range values {
		texts = append(texts, spell(v))
	}
	return texts
}

func spellOwners(per []engine.Owner) (text string) {
	for _, o := range per {
		text += fmt.Sprint(o.Label, o.Entity.Ref, spell(o.Value))
		if o.Link != nil {
			text += o.Link.ID
		}
	}
	return text
}

// spellRows gives all that a listing holds, but for its order, which is each source's own.
func spellRows(t testing.TB, a engine.Answer, l engine.Listing) string {
	t.Helper()
	var lines []string
	for _, row := range ask.Rows(t, a, engine.View{Listing: l, Whole: true}) {
		line := fmt.Sprint(l, row.Elements, row.Tags, row.IsPath, spellOwners(row.Per))
		for _, e := range row.Entities {
			line += fmt.Sprint(" ", e.Ref, e.Name)
			if l != engine.Links && l != engine.Relationships {
				line += fmt.Sprint(spellAll(e.Properties))
			}
		}
		for _, matches := range row.Links {
			var paths []string
			for _, path := range matches {
				var steps string
				for _, link := range path {
					steps += fmt.Sprint(link.ID, link.From.Ref, link.To.Ref, link.Backward, spellAll(link.Properties))
				}
				paths = append(paths, steps)
			}
			line += fmt.Sprint(" ", slices.Sorted(slices.Values(paths)))
		}
		for _, values := range row.Values {
			line += fmt.Sprint(" ", spellAll(values))
		}
		lines = append(lines, line+"\n")
	}
	return strings.Join(slices.Sorted(slices.Values(lines)), "")
}

func spellUnion(t testing.TB, a engine.Answer) string {
	t.Helper()
	var values []string
	for _, tag := range a.Reported().Values {
		err := a.Calculated(t.Context(), tag, func(per []engine.Owner, v schema.Value) bool {
			values = append(values, fmt.Sprintln(tag, spellOwners(per), spell(v)))
			return true
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	slices.Sort(values)
	empty, err := a.Empty(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintln(empty) + spellRows(t, a, engine.Entities) +
		spellRows(t, a, engine.Relationships) + strings.Join(values, "")
}

func spellCounts(t *testing.T, a engine.Answer, p *ast.Pattern) (text string) {
	t.Helper()
	for _, e := range p.Elements {
		if e.Kind.IsEntity() || e.Kind.IsLink() {
			text += fmt.Sprintln(e.ID, must.Get(a.Count(t.Context(), e.ID)), must.Get(a.Types(t.Context(), e.ID)))
		}
	}
	return text
}

// refusable skips a pattern that proves too large only once the cluster has said how far its paths go.
type refusable struct{ testing.TB }

func (r refusable) Fatal(args ...any) {
	err, _ := args[0].(error)
	if _, tooDeep := errors.AsType[*engine.LimitError](err); tooDeep || isTooLarge(err) {
		r.Skip(err)
	}
	r.TB.Fatal(args...)
}

// A graph takes longer to import than a pattern to answer, so the patterns share a few. Each is asked for one form of
// its answer, and the forms take turns. A pattern that is too large for one query makes way for the next.
func TestRandomPatternsAgreeWithTheEmbeddedEngine(t *testing.T) {
	const perGraph = 300
	var s sources
	var matched atomic.Int32
	n, seed := patternCount(12), -1
	t.Cleanup(func() { t.Logf("of %d patterns, %d had matches; %d more were refused", n, matched.Load(), seed+1-n) })
	for asked := 0; asked < n; {
		seed++
		if seed%perGraph == 0 {
			s = put(t, village.Graph(random.Dense(nil, uint64(seed/perGraph)).Graph()))
		}
		s, seed, p := s, seed, random.New(uint64(seed)).Pattern
		valid := pattern.Check(pattern.Pattern(ast.Seal(p)), s.remote.Catalog().Schema)
		if isTooLarge(engineapi.Refusal(s.remote, check.Of(valid))) {
			continue
		}
		asked++
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			if !must.Get(ask.Source(t, s.local, p).Empty(t.Context())) {
				matched.Add(1)
			}
			s.agree(t, p, func(a engine.Answer) string {
				t := refusable{t}
				switch seed % 6 {
				case 0:
					return spellRows(t, a, engine.Matches)
				case 1, 2:
					return spellRows(t, a, engine.Assignments)
				case 3:
					return fmt.Sprint(ask.Count(t, a, engine.Assignments))
				}
				return spellUnion(t, a)
			})
		})
	}
}

func TestViewsOnACluster(t *testing.T) {
	s := put(t, harbour.Graph())
	for _, c := range []struct {
		pattern string
		listing engine.Listing
		columns []string // by their keys' ends
	}{
		{"(A:Firm) O -owns-> (B:Ship) {1: cargo}", engine.Matches, []string{"B", "{1}", "3 id"}},
		{"(A) -- (B)", engine.Entities, []string{"tags", "type"}},
		{"(A:Firm) -trades- (B:Firm) -trades- (C:Firm)", engine.Relationships, []string{"to"}},
		{"(A:Firm) path(≤ 2) (B:Ship#7001)", engine.Links, []string{"type"}},
		{"(A:Firm) -owns->[A1{2} per left of right; A2{3} per ${1}] (B:Ship) {1: hull}",
			engine.Totals, []string{"per A"}},
	} {
		t.Run(c.pattern, func(t *testing.T) {
			t.Parallel()
			p := notation.Must(c.pattern)
			s.agree(t, p, func(a engine.Answer) string {
				text := spellRows(t, a, c.listing) + spellCounts(t, a, p)
				all := must.Get(sheet.Open(t.Context(), a, c.listing))
				for _, column := range all.Columns {
					isIt := func(key string) bool { return strings.HasSuffix(column.Key, key) }
					if slices.ContainsFunc(c.columns, isIt) {
						text += spellColumn(t, all, column)
					}
				}
				return text
			})
		})
	}
}

// spellColumn sorts by a column, sums it up, and filters on it.
func spellColumn(t *testing.T, s *sheet.Sheet, c *sheet.Column) (text string) {
	t.Helper()
	view := engine.View{Listing: s.Listing, Columns: []engine.Column{c.Column}, Sort: &c.Column, Descending: true}
	view.Filter = engine.Filter{On: &c.Column, Op: "not null"}
	for _, row := range ask.Rows(t, s.Answer, view) {
		if len(c.Append(nil, &row)) == 1 { // cells with several values tie on their first
			text += c.Text(&row) + " | "
		}
	}
	summary := must.Get(s.Answer.Summary(t.Context(), engine.View{Listing: s.Listing}, c.Column))
	text += fmt.Sprintln(summary.Rows, summary.Nulls, summary.Others)
	for _, b := range summary.Buckets {
		text += fmt.Sprintln(valuetext.Show(c.Type, b.Low), b.Entity.Ref, b.Count)
	}
	return text
}

func TestWordsAreFoundInCellsAsPeopleReadThem(t *testing.T) {
	const owners = "(A) -owns-> (B:Ship)"
	put(t, harbour.Graph()).agree(t, notation.Must(owners), func(a engine.Answer) (text string) {
		s := must.Get(sheet.Open(t.Context(), a, engine.Assignments))
		whole := ask.Rows(t, ask.Graph(t, harbour.Graph(), owners), engine.View{Listing: s.Listing, Whole: true})
		for _, row := range []engine.Row{whole[0], whole[len(whole)-1]} {
			var filter engine.Filter
			for _, c := range s.Columns {
				filter.In = append(filter.In, c.Column)
				if len(c.Append(nil, &row)) > 0 {
					filter.Words = append(filter.Words, cell.Join(c.Type, c.Append(nil, &row), cell.Show))
				}
			}
			rows := must.Get(a.Rows(t.Context(), engine.View{Listing: s.Listing, Filter: filter}))
			n := must.Get(rows.Count(t.Context()))
			text += fmt.Sprintln(filter.Words, n)
			if n == 0 {
				t.Errorf("no row holds %q", filter.Words)
			}
		}
		return text
	})
}

// The graph is a chain of 70 people, and a star.
func TestLargeAnswersOnACluster(t *testing.T) {
	var statements []string
	for i := range 70 {
		statements = append(statements, fmt.Sprintf("p%d child p%d; p%[2]d owns h1 n=%[1]d", i, i+1))
	}
	s := put(t, village.Graph(strings.Join(statements, ";")))
	pairs := notation.Must("(A:Person) -owns->[{1: n}] (H:Horse) <-owns- (B:Person)")

	t.Run("pages add up to the whole", func(t *testing.T) {
		s.agree(t, pairs, func(a engine.Answer) string { return spellRows(t, a, engine.Matches) })
		table := must.Get(ask.Source(t, s.remote, pairs).Rows(t.Context(), engine.View{}))
		defer table.Release()
		late, all := must.Get(table.Page(t.Context(), 4890, 50)), must.Get(table.Page(t.Context(), 0, 5000))
		sameEntities := func(a, b engine.Row) bool { return fmt.Sprint(a.Entities) == fmt.Sprint(b.Entities) }
		if len(all) != 4900 || !slices.EqualFunc(late, all[4890:], sameEntities) {
			t.Errorf("got %d rows, and at the end %v", len(all), late)
		}
	})
	t.Run("many numbers make a histogram", func(t *testing.T) {
		s.agree(t, pairs, func(a engine.Answer) (text string) {
			of := engine.Column{Field: engine.FieldValue, Type: schema.IntType}
			for _, b := range must.Get(a.Summary(t.Context(), engine.View{}, of)).Buckets {
				text += fmt.Sprintln(spell(b.Low), spell(b.High), b.Count)
			}
			return text
		})
	})
	t.Run("a path is followed as far as it goes", func(t *testing.T) {
		for _, text := range []string{
			"(A:Person#p1) path(shortest; rels child) (B:Person#p3)",
			"(A:Person#p1) path(≤ 4; shortest; rels child) (B:Person#p4)",
			"(A:Person#p1) path(shortest; rels child) (B:Person#p6)",
			"(A:Person#p65) path(≤ 999; rels child>) (B:Person)",
		} {
			s.agree(t, notation.Must(text), func(a engine.Answer) string { return spellRows(t, a, engine.Assignments) })
		}
	})
	t.Run("a set is a condition", func(t *testing.T) {
		members := []engine.Ref{{Type: village.Person, ID: "p3"}, {Type: village.Person, ID: "p9"}}
		set := []*engine.Attachment{attach.NewSet("few", "two people", members)}
		with := sources{must.Get(s.local.With(t.Context(), set)), must.Get(s.remote.With(t.Context(), set))}
		parents := notation.Must("(A:Person) -child-> (B:Person) {1: `in few` = yes}")
		with.agree(t, parents, func(a engine.Answer) string { return spellRows(t, a, engine.Matches) })
	})
	t.Run("the palette leaves out what cannot be lowered", func(t *testing.T) {
		steps := []string{"person", "formula", "duration(name)"}
		if _, err := builder.New(s.local).Type(t.Context(), steps...); err != nil {
			t.Fatal(err)
		}
		_, err := builder.New(s.remote).Type(t.Context(), steps...)
		if err == nil || !strings.Contains(err.Error(), "a cluster cannot") {
			t.Errorf("got %v", err)
		}
	})
	t.Run("check refuses what cannot be lowered", func(t *testing.T) {
		for _, c := range refused {
			err := checked(t, s.remote, notation.Must(c.pattern)).Err()
			if err == nil || !strings.Contains(err.Error(), c.reason) {
				t.Errorf("%s: got %v", c.pattern, err)
			}
		}
	})
}
