package builder

import (
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
)

func whyEmpty(t *testing.T, answer engine.Answer) []builderapi.Cause {
	t.Helper()
	causes, err := builderapi.Of(New(answer.Source())).WhyEmpty(t.Context(), answer.Pattern(), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return causes
}

func TestAnEmptyAnswerNamesWhatRemovedTheLastCandidates(t *testing.T) {
	for text, want := range map[string][]string{
		"(A:Firm) -owns-> (B:Ship) {1: cargo > 1000}": {`Without "cargo > 1000" there would be 3 matches.`},
		"(A:Ship) all({1: cargo > 0} | {2: hull = oak})": {
			`Without "hull = oak" there would be 1 match.`, `Without "cargo > 0" there would be 1 match.`},
		"(A:Ship) all({1: cargo > 1000} | {2: name = 'Gull'})": {
			`Without "cargo > 1000" and "name = 'Gull'" there would be 3 matches.`},
		"(A:Firm#f3 \"Cirrus\") -owns-> (B:Ship)":              {`Without "A Cirrus" there would be 3 matches.`},
		"(A:Firm) -owns-> (B:Ship) <-owns- (C:Firm) where A≠C": {`Without "A ≠ C" there would be 3 matches.`},
	} {
		var got []string
		for _, cause := range whyEmpty(t, ask.Graph(t, harbour.Graph(), text)) {
			got = append(got, cause.Text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", text, got)
		}
	}
	for ships, text := range map[int]string{0: harbour.OwnersAndCargo, 5: "(A:Firm) X -owns-> (B:Ship)"} {
		causes := whyEmpty(t, ask.Graph(t, harbour.Fleet(ships), text))
		if len(causes) != 1 || causes[0].Element != 2 || !strings.HasSuffix(causes[0].Text, " 1 match.") {
			t.Errorf("where the link is to blame: %v", causes)
		}
	}
}
