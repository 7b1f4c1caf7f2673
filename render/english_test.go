package render

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/renderapi"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/schema"
)

// expectEnglish reads a file of patterns, each with its English on the next line.
func expectEnglish(t *testing.T, path string, s *schema.Schema) {
	t.Helper()
	var cases []string
	all := strings.ReplaceAll(string(must.Get(os.ReadFile(path))), "\r\n", "\n")
	for block := range strings.SplitSeq(strings.TrimSpace(all), "\n\n") {
		text, _, _ := strings.Cut(block, "\n")
		report := check.Check(notation.Must(text), s)
		if !report.Valid() {
			t.Errorf("%s: %v", text, report.Err())
		}
		expectGrammar(t, report)
		cases = append(cases, text+"\n"+English(sealed(report))+"\n")
	}
	expectFile(t, path, strings.Join(cases, "\n"))
}

var (
	clumsy = regexp.MustCompile(`(?m)\S  | [,.;]( |$)| \(\)|\$|#|%!|\ba [aeio]|\ban [^aeiou]|\b(where where|that ` +
		`that|and and|is is|the the|of of)\b|\.\.$`)
	literal = regexp.MustCompile(`\(\w\)|'[^' ]*'|' '`)
)

// expectGrammar fails on English that is visibly broken, or that leaves an entity out.
func expectGrammar(t *testing.T, report *check.Report) {
	t.Helper()
	text := English(sealed(report))
	if found := clumsy.FindString(literal.ReplaceAllString(text, "X")); found != "" {
		t.Errorf("%q in: %s\n%s", found, text, notation.Format(report.Pattern))
	}
	if !isASCII(expr.ASCII(text)) {
		t.Errorf("not ASCII: %s", expr.ASCII(text))
	}
	for _, e := range report.Pattern.Elements {
		inTable := report.Elements[e.ID].Segment != 0 // "every link on the way" needs no names for its ends
		if e.Kind.IsEntity() && (!inTable || e.Kind != ast.Untyped) &&
			!regexp.MustCompile(`\b`+e.Tag+`\b`).MatchString(text) {
			t.Errorf("%s is not mentioned in: %s\n%s", e.Tag, text, notation.Format(report.Pattern))
		}
	}
}

func TestEnglishOnTheDemoSchema(t *testing.T) {
	expectEnglish(t, "testdata/english/demo.txt", demo.Graph().Schema)
}

func TestEnglishOnNamesAsDatabasesSpellThem(t *testing.T) {
	s := &schema.Schema{}
	for i, name := range strings.Fields("Person Crime Officer Location Phone PhoneCall airport countries " +
		"BANK_ACCOUNT") {
		s.EntityTypes = append(s.EntityTypes, &schema.EntityType{Number: i + 1, Name: name,
			Properties: []schema.Property{
				{Number: 1, Name: "runways", Type: schema.IntType},
				{Number: 2, Name: "last_outcome", Type: schema.StringType},
			}})
	}
	for i, link := range strings.Split("PARTY_TO Person Crime,INVESTIGATED_BY Crime Officer,OCCURRED_AT Crime "+
		"Location,HAS_PHONE Person Phone,"+
		"CURRENT_ADDRESS Person Location,CALLER PhoneCall Phone,CALLED PhoneCall Phone,KNOWS Person "+
		"Person,FAMILY_REL Person Person,"+
		"INVOLVED_IN Phone Crime,route airport airport,contains countries airport,transfers BANK_ACCOUNT BANK_ACCOUNT",
		",") {
		parts := strings.Fields(link)
		s.RelationshipTypes = append(s.RelationshipTypes, &schema.RelationshipType{
			Number: i + 1, Name: parts[0], Directional: true,
			Pairs:      []schema.Pair{{From: s.EntityNamed(parts[1]).Number, To: s.EntityNamed(parts[2]).Number}},
			Properties: []schema.Property{{Number: 1, Name: "amount", Type: schema.FloatType}},
		})
	}
	expectEnglish(t, "testdata/english/databases.txt", s)
}

func TestAnEmptyPatternIsADiamond(t *testing.T) {
	report := check.Check(&ast.Pattern{Elements: []ast.Element{{Kind: ast.Start}}}, demo.Graph().Schema)
	picture, text := painted(draw(sealed(report), Options{}), renderapi.View{}), English(sealed(report))
	if picture != "◆" || text != "The pattern is empty." {
		t.Errorf("got %q and %q", picture, text)
	}
}
