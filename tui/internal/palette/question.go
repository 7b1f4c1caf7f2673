package palette

import (
	"context"

	tea "charm.land/bubbletea/v2"
	"github.com/sahilm/fuzzy"

	"striate/internal/text/token"
)

// Question is anything that is answered by typing and picking from a list. As a message, it asks to be opened.
type Question struct {
	Title, Hint, Initial string
	Body                 []string // said above the list
	Verb                 string   // what Enter does
	Shape                Shape
	Marked               int  // the choice that is marked while nothing is typed
	Previews             bool // its choices are shown in place of the pattern
	Remote               bool // SearchAll and the counts are slow work for a cluster

	// Both run in the background. SearchAll is needed only where Search can give a listing that is not complete.
	Search    func(text string) Listing
	SearchAll func(ctx context.Context, text string) Listing
}

// Shape is the room that a question takes.
type Shape int

// The shapes.
const (
	BesideResults Shape = iota
	FullWidth           // in place of the results
	FullHeight          // beside the preview of the marked choice
	WholeScreen         // for long lines, in place of the pattern too
)

// Listing is what a question shows for one text.
type Listing struct {
	Choices  []Choice
	Complete bool
	Note     string
	Fault    bool
	From, To int          // the bytes of the text that the fault is in
	Marks    []token.Mark // how far the text was read, where no choice reads all of it
	Unclear  bool         // no choice is marked until the user marks one, for the reason in Note
	Plain    bool         // the rest of the list cannot change what the text means
}

// Choice is one line of a list. Its texts may hold anything; they are made safe when drawn.
type Choice struct {
	Words, Help, Detail string
	Symbol              string       // in V1, for the help line
	Matched             []int        // the bytes of Words that the text matched
	Marks               []token.Mark // for a reading of a sentence, how it takes each word
	Indent              int

	Pick    tea.Msg // what picking it asks for
	Fill    string  // replaces the text on Tab, and on Enter where there is no Pick
	Counter Counter // may be nil
	Preview Preview // may be nil
}

// Back is the Pick that closes its question.
type Back struct{}

// Counter works out how many matches a choice would leave.
type Counter interface {
	Count(ctx context.Context) (int, error)
	// Counted says what is counted, as in "horses B".
	Counted(n int) string
}

// Preview draws a choice in place of the pattern. It is called on the event loop, and its title may hold anything.
type Preview func(width, height int) (title string, lines []string)

// identity tells choices apart from one search to the next. Words alone do not: two people may share a name.
func (c Choice) identity() string { return c.Words + "\x00" + c.Detail }

// Among returns a search of fixed choices by their words.
func Among(choices ...Choice) func(string) Listing {
	return func(text string) Listing { return Listing{Choices: Filter(choices, text), Complete: true} }
}

// Filter returns the choices whose words a text matches, the best first.
func Filter(choices []Choice, text string) []Choice {
	if text == "" {
		return choices
	}
	texts := make([]string, len(choices))
	for i, c := range choices {
		texts[i] = c.Words
	}
	var found []Choice
	for _, match := range fuzzy.Find(text, texts) {
		c := choices[match.Index]
		c.Matched, c.Indent = match.MatchedIndexes, 0
		found = append(found, c)
	}
	return found
}

// Confirm asks before an act that loses something. Enter agrees, and Esc does not.
func Confirm(title string, body []string, agree string, act tea.Msg) Question {
	return Question{
		Title: title, Body: body, Verb: "choose", Shape: FullWidth,
		Search: Among(Choice{Words: "yes, " + agree, Pick: act}, Choice{Words: "no, go back", Pick: Back{}}),
	}
}

// ForText asks for a line of free text.
func ForText(title, hint, initial string, answer func(text string) Choice) Question {
	search := func(text string) Listing {
		if text == "" {
			return Listing{Complete: true}
		}
		return Listing{Choices: []Choice{answer(text)}, Complete: true}
	}
	return Question{Title: title, Hint: hint, Initial: initial, Verb: "done", Shape: FullWidth, Search: search}
}
