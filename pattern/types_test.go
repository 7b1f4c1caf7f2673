package pattern_test

import (
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/schema"
)

// mail has the property x of a type, and two that never change.
func mail(t *testing.T, xType string) *schema.Schema {
	s, err := schema.Read([]byte(`{"schema": "mail", "relationshipTypes": [], "entityTypes": [
		{"eType": 1, "DBeName": "Mail", "properties": [
			{"pType": 1, "DBpName": "x", "type": "` + xType + `"},
			{"pType": 2, "DBpName": "size", "type": "int"},
			{"pType": 3, "DBpName": "date", "type": "date"}
		]}
	]}`))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func save(t *testing.T, text, xType string) string {
	checked := pattern.Check(pattern.Pattern(ast.Seal(notation.Must(text))), mail(t, xType))
	if err := checked.Err(); err != nil {
		t.Fatal(err)
	}
	return string(checked.Encode("", "mail"))
}

func wantWarning(t *testing.T, checked pattern.Checked, says string) {
	t.Helper()
	got := strings.Join(checked.Warnings(), "\n")
	if !strings.Contains(got, says) || says == "" && got != "" {
		t.Errorf("%s: the warnings are %q, want %q", notation.Format(ast.Of(checked.Pattern())), got, says)
	}
}

func TestMeaningIsKeptWhereThatIsCertain(t *testing.T) {
	for _, c := range []struct{ was, now, saved, want string }{
		{"date", "datetime", "(A:Mail) {1: x = 2024-01-05}", "(A:Mail) {1: date(x) = 2024-01-05}"},
		{"date", "datetime", "(A:Mail) {1: date ≥ (x) + days(x.day)}",
			"(A:Mail) {1: date ≥ date((x)) + days(date(x).day)}"},
		{"float", "int", "(A:Mail) {1: size / x > 2}", "(A:Mail) {1: size / (x * 1.) > 2}"},
	} {
		checked := pattern.Check(decode(t, save(t, c.saved, c.was)).Pattern, mail(t, c.now))
		if got := notation.Format(ast.Of(checked.Pattern())); got != c.want || checked.Err() != nil {
			t.Errorf("got %s, want %s (%v)", got, c.want, checked.Err())
		}
		wantWarning(t, checked, "to keep the meaning")
		wantWarning(t, pattern.Check(decode(t, string(checked.Encode("", "mail"))).Pattern, mail(t, c.now)), "")
	}
}

func TestOtherChangesAreNamedHoweverOftenThePatternIsSaved(t *testing.T) {
	for _, c := range []struct{ was, now, saved, says string }{
		{"int", "int", "(A:Mail) {1: x / 2 > 1}", ""},
		{"int", "string", "(A:Mail) {1: size > 1}", ""},
		{"int", "float", "(A:Mail) all({1: x > 1} | {2: size / 2})", ""},
		{"float", "int", "(A:Mail) {1: x > 1}", ""},
		{"int", "float", "(A:Mail) {1: x / 2 > 1}", "x was of type int when this was saved, and is now float"},
		{"int", "float", "(A:Mail) all({1: x} | {2: ${1} / 2})", "a division"},
		{"int", "string", "start[M3 top 3 A by ${1}] (A:Mail) {1: x}", "ranked as text"},
		{"int", "string", "(A:Mail) {1: x > 1}", "is now string"},
		{"string", "int", "(A:Mail) {1: x}", "may differ"},
		{"datetime", "date", "(A:Mail) {1: x > 2024-01-05 10:00}", "is now date"},
	} {
		saved := save(t, c.saved, c.was)
		for range 2 {
			checked := pattern.Check(decode(t, saved).Pattern, mail(t, c.now))
			wantWarning(t, checked, c.says)
			saved = string(checked.Encode("", "mail"))
		}
	}
}

func TestElementThatWasEditedByHandIsNotConverted(t *testing.T) {
	saved := save(t, "(A:Mail) {1: x ≥ 2024-01-05}", "date")
	edited := strings.Replace(saved, "date('2024-01-05')", "datetime('2024-01-05T10:00')", 1)
	checked := pattern.Check(decode(t, edited).Pattern, mail(t, "datetime"))
	wantWarning(t, checked, "is now datetime: the answer may differ")
	wantWarning(t, pattern.Check(decode(t, string(checked.Encode("", "mail"))).Pattern, mail(t, "datetime")), "")
}

func TestPatternSavedWithoutTypesIsDoubtedWhereItLooksMadeForOthers(t *testing.T) {
	for _, c := range []struct{ xType, saved, says string }{
		{"datetime", "(A:Mail) {1: x = 2024-01-05}", "stands for midnight"},
		{"datetime", "(A:Mail) {1: x ∈ [2024-01-01 .. 2024-01-31]}", "stands for midnight"},
		{"datetime", "(A:Mail) {1: x ≥ 2024-01-05}", ""},
		{"datetime", "(A:Mail) {1: x = 2024-01-05 10:00}", ""},
		{"date", "(A:Mail) {1: x = 2024-01-05}", ""},
		{"datetime", "start[A1{2} per ${1} of A] (A:Mail) {1: x}", "time of day"},
		{"string", "start[M3 top 3 A by ${1}] (A:Mail) {1: x}", "ranks text"},
		{"int", "start[M3 top 3 A by ${1}] (A:Mail) {1: x}", ""},
		{"float", "(A:Mail) {1: x / 2 > 1}", "a division"},
		{"float", "(A:Mail) all({1: x} | {2: ${1} / 2})", "a division"},
		{"float", "(A:Mail) {1: x / 2.5 > 1}", ""},
		{"int", "(A:Mail) {1: x / 2. > 1}", ""},
	} {
		plain := string(notation.WriteJSON(notation.Must(c.saved)))
		wantWarning(t, pattern.Check(decode(t, plain).Pattern, mail(t, c.xType)), "")
		old := strings.Replace(plain, "{", `{"striate": {"version": 1, "graph": "mail"},`, 1)
		checked := pattern.Check(decode(t, old).Pattern, mail(t, c.xType))
		wantWarning(t, checked, c.says)
		wantWarning(t, pattern.Check(decode(t, string(checked.Encode("", "mail"))).Pattern, mail(t, c.xType)), "")
	}
}

func TestTypesOfVersion2StillApply(t *testing.T) {
	checked := pattern.Check(decode(t, contents(t, "testdata/version-2.json")).Pattern, mail(t, "datetime"))
	wantWarning(t, checked, "it is read as date(x)")
}
