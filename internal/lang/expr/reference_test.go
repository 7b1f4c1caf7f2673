package expr

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/lang/operator"
	"striate/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the generated part of docs/functions.md")

const generatedMark = "<!-- The rest is generated from the table: go test ./internal/lang/expr -run Reference " +
	"-update -->\n"

func codes[S ~string](texts []S, separator string) string {
	var marked []string
	for _, text := range texts {
		marked = append(marked, "`"+string(text)+"`")
	}
	return strings.Join(marked, separator)
}

func reference() string {
	var out strings.Builder
	out.WriteString("\n## Signatures\n\nA letter stands for one type throughout a signature.\n\n| letter | " +
		"stands for |\n|---|---|\n")
	for _, v := range variables {
		fmt.Fprintf(&out, "| `%s` | %s |\n", v.letter, v.meaning)
	}
	out.WriteString("\n## Constraint operators\n\n| operator | in ASCII | reads | left and right side |\n" +
		"|---|---|---|---|\n")
	for i, o := range comparisons {
		sides := "any value, and no right side"
		if o.negated && !o.Unary {
			sides = "as `" + string(comparisons[i-1].Symbol) + "`"
		} else if !o.Unary {
			sides = codes(signatureTexts(o.forms), "<br>")
		}
		fmt.Fprintf(&out, "| `%s` | %s | %s | %s |\n", o.Symbol, codes(o.Spellings, ", "), o.Words, sides)
	}
	for _, section := range table {
		fmt.Fprintf(&out, "\n## %s\n\n| name | signatures | gives |\n|---|---|---|\n", section.title)
		for _, e := range section.entries {
			fmt.Fprintf(&out, "| `%s` | %s | %s |\n", e.name, codes(signatureTexts(e.forms), "<br>"), e.help)
		}
	}
	fmt.Fprintf(&out, "\n## Aggregations\n\nAn A3 aggregator takes %s. Each is the function of that name on the bag "+
		"of the aggregated values, "+
		"except that the `sum` of nothing is null.\n", codes(operator.Aggregates, ", "))
	return out.String()
}

func TestTheReferenceIsCurrent(t *testing.T) {
	path := filepath.Join(testkit.Root(t), "docs", "functions.md")
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	written, _, _ := strings.Cut(string(data), generatedMark)
	want := written + generatedMark + reference()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if string(data) != want {
		t.Error("docs/functions.md is stale: run go test ./internal/lang/expr -run Reference -update")
	}
}

func signatureTexts(forms []*form) []string {
	texts := make([]string, len(forms))
	for i, f := range forms {
		texts[i] = f.text
	}
	return texts
}
