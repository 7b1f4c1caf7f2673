package tui

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/sahilm/fuzzy"

	"striate/builder"
	"striate/internal/term/field"
	"striate/tui/internal/job"
)

const (
	// typingPause lets a key's echo be drawn, and a burst of keys pass, before the graph's data is searched.
	typingPause = 2 * time.Second / FrameRate
	// patience is how long the last list stays up, to spare a flicker, before a partial one replaces it.
	patience = 60 * time.Millisecond
)

// palette is a stack of prompts: the moves at the cursor, and above them the questions that are open.
type palette struct {
	prompts            []*prompt
	searching, waiting job.Job
	counting           job.Job
	reading            sync.Mutex // held by a search of the data, so that quick typing cannot fill every core with them
}

// question is anything that is answered by typing and picking from a list.
type question struct {
	title, hint, initial string
	body                 []string // said above the list
	verb                 string   // what Enter does
	shape                shape
	previews             bool // its choices are shown in place of the pattern

	// Both run in the background. searchAll is needed only where search can give a listing that is not complete.
	search    func(text string) listing
	searchAll func(ctx context.Context, text string) listing
}

// shape is the room that a question takes.
type shape int

const (
	besideResults shape = iota
	fullWidth           // in place of the results
	fullHeight          // beside the preview of the marked choice
)

type listing struct {
	choices  []choice
	complete bool
	note     string
	fault    bool
	from, to int // the bytes of the text that the fault is in
}

// choice is one line of a list. Its texts may hold anything; they are made safe when drawn.
type choice struct {
	words, symbol, help, detail string
	matched                     []int
	indent                      int

	pick    func()
	fill    string        // replaces the text on Tab, and on Enter where there is no pick
	move    *builder.Move // to count what it would leave
	preview preview
}

// identity tells choices apart from one search to the next. Words alone do not: two people may share a name.
func (c choice) identity() string { return c.words + "\x00" + c.detail }

// preview draws a choice in place of the pattern.
type preview func(width, height int) (title string, lines []string)

// prompt is a question and how far its answer has come.
type prompt struct {
	question
	listing
	text      field.Field
	selected  int
	top, rows int
	widest    int            // the room that its first choices have needed; it only grows, so that typing does not shake the panes
	browsing  bool           // the arrows are in the list though nothing is typed
	remaining map[string]int // by a choice's identity; uncounted where it could not be worked out
}

func (p *palette) top() *prompt { return p.prompts[len(p.prompts)-1] }

func (p *palette) asking() bool { return len(p.prompts) > 1 }

// inUse reports whether the user has begun a move.
func (p *palette) inUse() bool {
	return p.asking() || p.top().text.Text() != "" || p.top().browsing
}

func (p *prompt) step(by int) { p.selected = max(min(p.selected+by, len(p.choices)-1), 0) }

func (p *prompt) marked() (choice, bool) {
	if p.selected >= len(p.choices) {
		return choice{}, false
	}
	return p.choices[p.selected], true
}

func newPrompt(q question) *prompt {
	p := &prompt{question: q, remaining: map[string]int{}}
	p.text.Set(q.initial)
	return p
}

// resetPalette closes every question and offers the moves at the cursor.
func (a *App) resetPalette() {
	fresh := newPrompt(a.nextMoves())
	if len(a.palette.prompts) > 0 {
		// The last lines stay for the moment that the new ones take, so that the pane does not blink. They cannot be picked.
		for _, c := range a.palette.prompts[0].visible() {
			fresh.choices = append(fresh.choices, choice{words: c.words, symbol: c.symbol})
		}
	}
	a.palette.prompts = []*prompt{fresh}
	a.search()
}

// ask opens a question above those that are open.
func (a *App) ask(q question) {
	a.focusOn(onPalette)
	a.zoomed = false
	a.palette.prompts = append(a.palette.prompts, newPrompt(q))
	a.search()
}

func (a *App) popQuestion() {
	a.palette.prompts = a.palette.prompts[:len(a.palette.prompts)-1]
	if a.palette.asking() {
		a.search()
	} else {
		a.resetPalette()
	}
}

func (a *App) textChanged() {
	a.zoomed = false
	if !a.palette.asking() && a.palette.top().text.Text() == "" {
		a.resetPalette()
		return
	}
	a.search()
}

// search lists the choices for the text, first from the schema and then, if need be, from the data.
func (a *App) search() {
	p := a.palette.top()
	q, text := p.question, p.text.Text()
	p.complete, p.selected, p.top = false, 0, 0
	a.palette.counting.Stop()
	a.palette.waiting.Stop()
	a.jobs.Start(&a.palette.searching, func(context.Context) func() {
		quick := q.search(text)
		return func() {
			if quick.complete {
				p.listing = quick
				return
			}
			showQuick := func() { p.listing = listing{choices: quick.choices} }
			if text == "" {
				showQuick()
			} else {
				a.jobs.After(&a.palette.waiting, patience, showQuick)
			}
			a.jobs.StartAfter(&a.palette.searching, typingPause, func(ctx context.Context) func() {
				a.palette.reading.Lock()
				defer a.palette.reading.Unlock()
				if ctx.Err() != nil {
					return nil
				}
				all := q.searchAll(ctx, text)
				all.complete = true
				return func() {
					a.palette.waiting.Stop()
					p.listing = all
				}
			})
		}
	})
}

func (a *App) choose(index int) {
	p := a.palette.top()
	if index >= len(p.choices) {
		return
	}
	p.selected = index
	if c := p.choices[index]; c.pick != nil {
		c.pick()
	} else {
		a.completeText()
	}
}

// completeText takes the marked choice's completion or, failing that, the first below it.
func (a *App) completeText() {
	p := a.palette.top()
	below := p.choices[min(p.selected, len(p.choices)):]
	if i := slices.IndexFunc(below, func(c choice) bool { return c.fill != "" }); i >= 0 {
		p.text.Set(below[i].fill)
		a.textChanged()
	}
}

// among returns a search of fixed choices by their words.
func among(choices ...choice) func(string) listing {
	return func(text string) listing { return listing{choices: filter(choices, text), complete: true} }
}

func filter(choices []choice, text string) []choice {
	if text == "" {
		return choices
	}
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = c.words
	}
	var found []choice
	for _, match := range fuzzy.Find(text, words) {
		c := choices[match.Index]
		c.matched, c.indent = match.MatchedIndexes, 0
		found = append(found, c)
	}
	return found
}

// confirm asks before an act that loses something. Enter agrees, and Esc does not.
func (a *App) confirm(title string, body []string, agree string, act func()) {
	a.ask(question{
		title: title, body: body, verb: "choose", shape: fullWidth,
		search: among(choice{words: "yes, " + agree, pick: act}, choice{words: "no, go back", pick: a.popQuestion}),
	})
}

// askText asks for a line of free text.
func (a *App) askText(title, hint, initial string, answer func(text string) choice) {
	a.ask(question{title: title, hint: hint, initial: initial, verb: "done", shape: fullWidth, search: func(text string) listing {
		if text == "" {
			return listing{complete: true}
		}
		return listing{choices: []choice{answer(text)}, complete: true}
	}})
}
