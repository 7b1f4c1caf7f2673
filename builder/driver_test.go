package builder_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/load"
	"striate/internal/load/builtin"
	"striate/internal/load/folder"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/notation"
	"striate/pattern"
)

var demoGraph = sync.OnceValue(demo.Graph)

var conformanceGraphs, builders sync.Map

func conformanceGraph(tb testing.TB, name string) *graph.Graph {
	tb.Helper()
	dir := testkit.Shared(tb, "conformance", "graphs", name)
	once, _ := conformanceGraphs.LoadOrStore(name, sync.OnceValues(func() (*graph.Graph, error) {
		return folder.Read(context.Background(), dir)
	}))
	g, err := once.(func() (*graph.Graph, error))()
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func publicGraph(tb testing.TB, name string) *graph.Graph {
	tb.Helper()
	g, _, err := load.Open(tb.Context(), []string{testkit.Shared(tb, "data", name)}, load.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// user works the builder as the app does: it types into a menu and takes an offer.
type user struct {
	testing.TB
	graph   *graph.Graph
	builder builderapi.Builder
	pattern *ast.Pattern
	cursor  ast.ID
	menu    *builderapi.Menu // the question that is open, if any
	last    *builderapi.Move
}

func sealed(p *ast.Pattern) pattern.Pattern { return pattern.Pattern(ast.Seal(p)) }

func newUser(tb testing.TB, g *graph.Graph) *user {
	shared, _ := builders.LoadOrStore(g, builderapi.Of(builder.New(builtin.FromGraph(g))))
	b := shared.(builderapi.Builder)
	return &user{TB: tb, graph: g, builder: b, pattern: ast.Of(b.Blank())}
}

// opening starts from a pattern in the notation, with the cursor on an element.
func opening(tb testing.TB, text string, cursor ast.ID) *user {
	u := newUser(tb, demoGraph())
	if text != "" {
		u.pattern, u.cursor = notation.Must(text), cursor
	}
	return u
}

func (u *user) at(cursor ast.ID) *user {
	u.cursor, u.menu = cursor, nil
	return u
}

func (u *user) search(text string) builderapi.Listing {
	u.Helper()
	if u.menu == nil {
		u.menu = u.builder.At(sealed(u.pattern), u.cursor)
	}
	listing, err := u.menu.SearchAll(u.Context(), text)
	if err != nil {
		u.Fatal(err)
	}
	return listing
}

func (u *user) take(offer builderapi.Offer) {
	u.Helper()
	u.menu = offer.Next
	if offer.Move != nil {
		u.apply(offer.Move)
	}
}

func (u *user) apply(move *builderapi.Move) {
	u.Helper()
	outcome, err := move.Apply(sealed(u.pattern))
	if err != nil {
		u.Fatalf("%s: %v", move.Words, err)
	}
	u.pattern, u.cursor, u.menu, u.last = ast.Of(outcome.Pattern), outcome.Cursor, nil, move
}

// keys types texts that each end in ⏎, and takes the first offer for each.
func (u *user) keys(keys string) *user {
	u.Helper()
	for text := range strings.SplitSeq(strings.TrimSuffix(keys, "⏎"), "⏎") {
		listing := u.search(text)
		if len(listing.Offers) == 0 {
			u.Fatalf("nothing is offered for %q in %s: %s", text, u, listing.Note)
		}
		u.take(listing.Offers[0])
	}
	return u
}

func (u *user) report() *check.Report { return check.Check(u.pattern, u.graph.Schema) }

// String gives the pattern in the notation, with names for numbers.
func (u *user) String() string {
	report, named := u.report(), u.pattern.Clone()
	for i := range named.Elements {
		e := &named.Elements[i]
		scope := report.Scope(e.ID)
		u.nameTypes(e)
		if e.Expr != "" {
			e.Expr = expr.Readable(e.Expr, nil, scope)
		}
		if e.Con != nil && e.Con.Expr != "" {
			e.Con.Expr = expr.Readable(e.Con.Expr, nil, scope)
		}
	}
	return notation.Format(named)
}

func (u *user) nameTypes(e *ast.Element) {
	name := func(ref *ast.TypeRef, link bool) {
		if t := u.graph.Schema.Relationship(ref.Number); link && t != nil && ref.Name == "" {
			ref.Name = t.Name
		} else if t := u.graph.Schema.Entity(ref.Number); !link && t != nil && ref.Name == "" {
			ref.Name = t.Name
		}
	}
	e.EachType(name)
}

// rows counts the rows of the pattern's answer.
func (u *user) rows() int64 {
	u.Helper()
	return ask.Count(u, ask.Source(u, builtin.FromGraph(u.graph), u.report().Pattern), engine.Assignments)
}

func (u *user) has(want string) {
	u.Helper()
	if got := u.String(); got != want {
		u.Errorf("built\n  %s\nwant\n  %s", got, want)
	}
}

func show(l builderapi.Listing) string {
	var text strings.Builder
	for _, offer := range l.Offers {
		fmt.Fprintf(&text, "  %s [%s] %s\n", offer.Words, offer.Symbol, offer.Detail)
	}
	return text.String() + "  note: " + l.Note
}
