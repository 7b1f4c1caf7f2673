package builder

import (
	"slices"
	"strings"

	"striate/builder/internal/phrase"
)

// search gathers the candidates for one text.
type search struct {
	mayRead   func() bool // whether the graph's data may be read now
	lacksData bool
	led       bool // the text starts with the word for a question, and goes on with its answer
	found     []found
	note      string
}

type found struct {
	*candidate
	score int
	lead  string // goes before its words
}

// fit is how well its words fit, whatever sort of move it is.
func (f found) fit() int { return f.score - f.weight }

// query is the text, or the part of it that is left for a menu.
type query struct {
	*search
	text        string
	words       phrase.Text // empty where the text is a list or holds an operator's symbol
	comparisons []phrase.Comparison
	place       *place
	lead        string
}

// maxSearch is the longest text that is taken for search words.
const maxSearch = 200

var (
	typedArrows    = phrase.Form(`->|<-(?:\D|$)`) // <-5 is a comparison
	arrowSpellings = strings.NewReplacer("->", "→", "<-", "←")
)

func (s *search) query(text string) *query {
	q := &query{search: s, text: strings.TrimSpace(text)}
	if len(q.text) <= maxSearch && !strings.ContainsAny(q.text, "'\"=\n\r\t") {
		q.text = typedArrows().ReplaceAllStringFunc(q.text, arrowSpellings.Replace)
	}
	q.comparisons = phrase.Comparisons(q.text)
	if last := len(q.comparisons) - 1; last >= 0 && q.comparisons[last].Symbolic {
		if q.comparisons[last].Subject != "" || isPasted(q.text) {
			q.comparisons = append(q.comparisons, phrase.Comparison{Value: q.text}) // the symbol may be part of a value
		}
		return q
	}
	q.comparisons = append(q.comparisons, phrase.Juxtapositions(q.text)...)
	if len(q.text) <= maxSearch && !isPasted(q.text) {
		q.words = phrase.Split(q.text)
	}
	return q
}

func isPasted(text string) bool { return strings.ContainsAny(text, "\n\r\t") }

// with returns the query for another text in the same menu.
func (q *query) with(text string) *query {
	other := q.query(text)
	other.place, other.lead = q.place, q.lead
	return other
}

// reads reports whether the graph's data may be read, and marks the listing as incomplete if not.
func (q *query) reads() bool {
	may := q.mayRead()
	q.lacksData = q.lacksData || !may
	return may
}

// offer adds a candidate that fits the text that well.
func (q *query) offer(c *candidate, fit int) {
	if c.place == nil {
		c.place = q.place
	}
	q.found = append(q.found, found{c, fit + c.weight, q.lead})
}

// fairFit is the least fit of the start of a word, or of a value from the data.
const fairFit = phrase.Prefix - lossNoOperator

// hasFit reports whether a candidate of at least that weight has been found to fit that well.
func (s *search) hasFit(fit, weight int) bool {
	return slices.ContainsFunc(s.found, func(f found) bool { return f.weight >= weight && f.fit() >= fit })
}

// isUnderstood reports whether the text has been found to be a link, a property, a value or a move here.
func (s *search) isUnderstood() bool { return s.led || s.hasFit(fairFit, weightEdit) }

// match adds a candidate if its words fit the text.
func (q *query) match(c *candidate) {
	if fit, ok := q.fits(c); ok {
		q.offer(c, fit)
	}
}

func (q *query) fits(c *candidate) (fit int, ok bool) {
	if q.text == "" {
		return -c.unaskedLoss, !c.quiet
	}
	if !q.words.IsEmpty() {
		fit = c.fit(q.words)
	}
	if q.text == c.symbol {
		fit = max(fit, phrase.Prefix)
	}
	return fit, fit > 0
}

// fit scores typed words against an offer's. No words fit anything moderately.
func fit(typed, words, keys string) int {
	if typed == "" {
		return phrase.Prefix
	}
	if len(typed) > maxSearch {
		return 0
	}
	return phrase.Split(typed).Score(phrase.Split(words), phrase.Split(keys))
}

func (q *query) marks(words string) []int {
	return q.words.Marks(phrase.Split(words))
}

// after returns what follows one of the leads at the start of the text. Three letters of a lead are enough.
func (q *query) after(leads ...string) (rest string, ok bool) {
	first, rest, _ := strings.Cut(q.text, " ")
	first = strings.ToLower(first)
	return strings.TrimSpace(rest), slices.ContainsFunc(leads, func(lead string) bool {
		return first == lead || len(first) >= 3 && strings.HasPrefix(lead, first)
	})
}

// include adds what another menu finds for a text.
func (q *query) include(m *Menu, text, lead string) {
	other := q.with(text)
	other.lead += lead
	m.gather(other)
}
