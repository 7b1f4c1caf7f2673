package naive_test

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/xuri/excelize/v2"

	"striate/builder"
	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/builderapi"
	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/valuetext"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
	"striate/internal/testkit/naive"
	"striate/internal/testkit/notation"
	"striate/render"
	"striate/schema"
)

// agree fails unless something says the same, and says something, of both sources of a graph.
func agree(t *testing.T, g *graph.Graph, what string, say func(engine.Source) string) {
	t.Helper()
	if embedded, second := say(builtin.FromGraph(g)), say(naive.New(g)); embedded != second || embedded == "" {
		t.Errorf("%s:\n%s", what, diff.Diff("embedded", []byte(embedded), "naive", []byte(second)))
	}
}

var patterns = []string{
	harbour.OwnersAndCargo,
	"(A)",
	"(A) -- (B)",
	"(A:Ship#s1) <-owns- (B)",
	"(A:Firm) O -owns-> (B:Ship) {1: cargo > 0}",
	"(A:Firm) all({1: note} | X -owns-> (B:Ship))",
	"(A:Firm) -owns->[{1: term.since}] (B:Ship)",
	"(A:Firm) -owns->[A1{2} per left of right] (~B:Ship)",
	"(A:Firm) -owns->[A1{2} per ${1} of right] (B:Ship) {1: hull}",
	"(A:Firm) -trades- (B:Firm) -trades- (C:Firm)",
	"(A:Ship) path(≤ 3) (B:Ship#7001)",
	"(A:Firm) -owns-> (B:Ship) {1: cargo > 1000}",
	"start[A3{2} sum ${1}] (~A:Ship) {1: cargo}",
}

var rowMarks = regexp.MustCompile(`(?m)[,\]]+$|^ |"[ne]\d+"|[\d-]{10} [\d:]{8} [+-]\d\d:\d\d`)

// exported sorts an export's lines and drops its time, and what depends on their order, which is each source's own.
func exported(t *testing.T, answer engine.Answer, options render.ExportOptions) string {
	t.Helper()
	var out bytes.Buffer
	n, more, err := render.Export(t.Context(), &out, answer, options)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(rowMarks.ReplaceAllString(strings.ReplaceAll(out.String(), "}]", "}\n]"), ""), "\n")
	if options.Format == "xlsx" {
		book := must.Get(excelize.OpenReader(&out))
		lines = nil
		for _, name := range book.GetSheetList() {
			for _, row := range must.Get(book.GetRows(name)) {
				lines = append(lines, fmt.Sprint(name, row))
			}
		}
	}
	slices.Sort(lines)
	return fmt.Sprint(n, more, strings.Join(lines, "\n"))
}

func TestEveryExportIsTheSameFromBothSources(t *testing.T) {
	forms := []render.ExportOptions{
		{}, {Union: true}, {Listing: engine.Assignments}, {Listing: engine.Entities}, {Listing: engine.Links},
		{Listing: engine.Totals}, {Filter: "a rn"}, {Filter: "< c", FilterColumn: "A"},
	}
	// The formats of rows and columns choose their rows alike, so one tries every form.
	formsTried := map[string]int{"table": len(forms), "json": 3, "xlsx": 1, "csv-bom": 1}
	for _, text := range patterns {
		for _, format := range render.Formats() {
			agree(t, harbour.Graph(), text+" as "+format, func(s engine.Source) (all string) {
				answer := ask.Source(t, s, notation.Must(text))
				for _, options := range forms[:cmp.Or(formsTried[format], 2)] {
					options.Format = format
					all += exported(t, answer, options)
				}
				return all
			})
		}
	}
}

func TestEveryColumnSortsAndIsSummedUpAlike(t *testing.T) {
	for _, text := range patterns {
		agree(t, harbour.Graph(), text, func(source engine.Source) (all string) {
			answer := ask.Source(t, source, notation.Must(text))
			for listing := range engine.Totals + 1 {
				s := must.Get(sheet.Open(t.Context(), answer, listing))
				for _, c := range s.Columns {
					all += "\n" + c.Key + ": " + sortedCells(t, s, c) + summary(t, s, c)
				}
			}
			return all
		})
	}
}

// sortedCells gives the cells with one value, since those with several tie on their first.
func sortedCells(t *testing.T, s *sheet.Sheet, c *sheet.Column) (all string) {
	t.Helper()
	for _, descending := range []bool{false, true} {
		view := engine.View{Listing: s.Listing, Columns: []engine.Column{c.Column}, Sort: &c.Column,
			Descending: descending}
		for _, row := range ask.Rows(t, s.Answer, view) {
			if values := c.Append(nil, &row); len(values) == 1 {
				all += c.Text(&row) + " | "
			}
		}
	}
	return all
}

func summary(t *testing.T, s *sheet.Sheet, c *sheet.Column) string {
	t.Helper()
	made := must.Get(s.Answer.Summary(t.Context(), engine.View{Listing: s.Listing}, c.Column))
	all := fmt.Sprint(made.Rows, made.Nulls)
	for _, b := range made.Buckets {
		all += fmt.Sprint(valuetext.Show(c.Type, b.Low), b.Entity.Ref, b.Count)
	}
	return all
}

func TestEveryElementIsCountedAlike(t *testing.T) {
	for _, text := range patterns {
		agree(t, harbour.Graph(), text, func(s engine.Source) string {
			p := notation.Must(text)
			answer := ask.Source(t, s, p)
			all := fmt.Sprint(answer.Reported(), must.Get(answer.Empty(t.Context())))
			for _, e := range p.Elements {
				if e.Kind.IsEntity() || e.Kind.IsLink() {
					all += fmt.Sprint(must.Get(answer.Count(t.Context(), e.ID)),
						must.Get(answer.Types(t.Context(), e.ID)))
				}
			}
			return all
		})
	}
}

func TestEntitiesAndTheirNeighboursAreDescribedAlike(t *testing.T) {
	refs := []engine.Ref{{Type: harbour.Firm, ID: "f2"}, {Type: harbour.Ship, ID: "s1"}, {ID: "null#1"}, {ID: "null#2"},
		{}}
	agree(t, harbour.Graph(), "the catalog", func(s engine.Source) string {
		lines := []string{fmt.Sprint(s.Catalog().Entities, s.Catalog().Links)}
		for _, kind := range s.Catalog().Links {
			lines = append(lines, fmt.Sprint(s.GreatestDegree(t.Context(), kind)))
		}
		for i, e := range must.Get(s.Describe(t.Context(), refs)) {
			lines = append(lines, fmt.Sprint(e.Ref, e.Name,
				string(schema.NewCollection(schema.List, e.Properties).AppendKey(nil))))
			for _, degree := range must.Get(s.Degrees(t.Context(), refs))[i] {
				for _, link := range must.Get(s.Neighbours(t.Context(), e.Ref, degree, 0, 9)) {
					lines = append(lines, fmt.Sprint(e.ID, degree, link.ID, link.From.Name, link.To.Name))
				}
			}
		}
		slices.Sort(lines)
		return strings.Join(lines, "\n")
	})
}

func TestTheBuilderMakesTheSameMovesOnBothSources(t *testing.T) {
	g := demo.Graph()
	for _, keys := range []string{
		"pers,horse,white", "rimefang,owns", "maren holl,horse,>400", "guild,masons", "1237,freezes", "dragon,gold",
		"pers,horse,weight>5000",
	} {
		agree(t, g, keys, func(s engine.Source) string {
			b := builderapi.Of(builder.New(s))
			made := must.Get(b.Type(t.Context(), strings.Split(keys, ",")...))
			all := notation.Format(ast.Of(made.Pattern))
			for _, text := range []string{"", "whisp", "maren", "1011"} {
				for _, offer := range must.Get(b.At(made.Pattern, made.Cursor).SearchAll(t.Context(), text)).Offers {
					all += "\n" + offer.Words + " " + offer.Detail
				}
			}
			return all
		})
	}
	agree(t, harbour.Graph(), "an empty answer", func(s engine.Source) string {
		empty := ask.Source(t, s, notation.Must("(A:Firm) -owns-> (B:Ship) {1: cargo > 1000}"))
		return must.Get(builderapi.Of(builder.New(s)).WhyEmpty(t.Context(), empty.Pattern(), engine.Options{}))[0].Text
	})
}
