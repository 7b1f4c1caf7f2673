package menu

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/phrase"
	"striate/internal/text/lazy"
)

// search gathers the candidates for one text.
type search struct {
	Context context.Context // for calls to the source; nil while it may not be read
	Note    string          // to show with the offers

	found     []found
	refused   *found
	doubt     Doubt
	address   string // the prefix for the entity whose tag starts the line
	lacksData bool
	answered  bool // the text starts with the keyword of a question, and goes on with its answer
	err       error
}

type found struct {
	*Candidate
	score  int
	prefix string
	unsure string // a doubt that comes of how it was found
}

// fit is how well its words fit, whatever sort of move it is.
func (f found) fit() int { return f.score - f.Weight }

func (f found) doubt() string { return cmp.Or(f.unsure, f.Candidate.doubt()) }

// OrPrefix goes before the words of an alternative.
const OrPrefix = "or "

// Query is the text, or the part of it that is left for a menu.
type Query struct {
	*search
	Text        string
	Words       phrase.Text // empty where the text is a list or holds an operator's symbol
	Comparisons []phrase.Comparison
	Place       *draft.Place
	Prefix      string // goes before the words of each offer
	Bonus       int    // is added to the fit of each
}

var (
	typedArrows    = lazy.Regexp(`->|<-(?:\D|$)`) // <-5 is a comparison
	arrowSpellings = strings.NewReplacer("->", "→", "<-", "←")
)

func (s *search) query(text string) *Query {
	q := &Query{search: s, Text: strings.TrimSpace(text)}
	if len(q.Text) <= phrase.MaxSearch && !strings.ContainsAny(q.Text, "'\"=\n\r\t") {
		q.Text = typedArrows().ReplaceAllStringFunc(q.Text, arrowSpellings.Replace)
	}
	q.Comparisons = phrase.Comparisons(q.Text)
	if last := len(q.Comparisons) - 1; last >= 0 && q.Comparisons[last].Symbolic {
		if q.Comparisons[last].Subject != "" || phrase.IsPasted(q.Text) {
			// The symbol may be part of a value.
			q.Comparisons = append(q.Comparisons, phrase.Comparison{Value: q.Text})
		}
		return q
	}
	q.Comparisons = append(q.Comparisons, phrase.Juxtapositions(q.Text)...)
	if len(q.Text) <= phrase.MaxSearch && !phrase.IsPasted(q.Text) {
		q.Words = phrase.Split(q.Text)
	}
	return q
}

// With returns the query for another text in the same menu.
func (q *Query) With(text string) *Query {
	other := q.query(text)
	other.Place, other.Prefix, other.Bonus = q.Place, q.Prefix, q.Bonus
	return other
}

// MayRead reports whether the source may be called now, and marks the listing as incomplete if not.
func (s *search) MayRead() bool {
	may := s.Context != nil && s.Context.Err() == nil && s.err == nil
	s.lacksData = s.lacksData || !may
	return may
}

// Failed reports whether a call to the source gave an error, which then ends the search:
// offers that were ranked without the data would be a guess.
func (s *search) Failed(err error) bool {
	s.err = cmp.Or(s.err, err)
	return err != nil
}

// Offer adds a candidate that fits the text that well.
func (q *Query) Offer(c *Candidate, fit int) {
	if c.Place == nil {
		c.Place = q.Place
	}
	q.found = append(q.found, found{c, fit + q.Bonus + c.Weight, q.Prefix, ""})
}

// Refuse says that the text can only mean a move that is not legal. Nothing is then offered,
// since the next best offer would be a guess.
func (q *Query) Refuse(c *Candidate) {
	c.Place = q.Place
	q.refused = &found{Candidate: c}
}

// PenaltyNoOperator is how much less likely a value is for being typed with no operator.
const PenaltyNoOperator = 12

// FairFit is the least fit of the start of a word, or of a value from the data.
const FairFit = phrase.Prefix - PenaltyNoOperator

// HasFairFit reports whether any candidate has been found to fit fairly.
func (s *search) HasFairFit() bool {
	return slices.ContainsFunc(s.found, func(f found) bool { return f.fit() >= FairFit })
}

// isLikely reports whether a move is a common one whose words fit fairly.
func (f found) isLikely() bool { return f.Weight >= WeightEdit && f.fit() >= FairFit }

// isUnderstood reports whether the text has been found to be a link, a property, a value or a move here.
func (s *search) isUnderstood() bool {
	return s.answered || s.refused != nil || slices.ContainsFunc(s.found, found.isLikely)
}

// Match adds a candidate if its words fit the text.
func (q *Query) Match(c *Candidate) {
	if fit, ok := q.Fits(c); ok {
		q.Offer(c, fit)
	}
}

// Fits scores the text against a candidate's words, synonyms and symbol.
func (q *Query) Fits(c *Candidate) (fit int, ok bool) { return q.FitsAs(q.Words, c) }

// FitsAs is Fits with other words for the text.
func (q *Query) FitsAs(words phrase.Text, c *Candidate) (fit int, ok bool) {
	if q.Text == "" {
		return -c.BlankPenalty, !c.SearchOnly
	}
	if !words.IsEmpty() {
		fit = c.Fit(words)
	}
	if q.Text == c.Symbol {
		fit = max(fit, phrase.Prefix)
	}
	return fit, fit > 0
}

// After returns what follows one of the keywords at the start of the text. Three letters of one are enough.
func (q *Query) After(keywords ...string) (rest string, ok bool) {
	first, rest, _ := strings.Cut(q.Text, " ")
	first = strings.ToLower(first)
	return strings.TrimSpace(rest), slices.ContainsFunc(keywords, func(keyword string) bool {
		return first == keyword || len(first) >= 3 && strings.HasPrefix(keyword, first)
	})
}

// Include adds what another menu finds for a text, with a prefix before the words of each.
func (q *Query) Include(m *Menu, text, prefix string) {
	other := q.With(text)
	other.Prefix += prefix
	m.gather(other)
}

// FoundBy runs a reader, and returns the candidates that it offers.
func (q *Query) FoundBy(read func()) []*Candidate {
	before := len(q.found)
	read()
	var all []*Candidate
	for _, f := range q.found[before:] {
		all = append(all, f.Candidate)
	}
	return all
}

// Doubting runs a reader, and gives each candidate that it finds the doubt that judge has of it, if any.
func (q *Query) Doubting(read func(), judge func(*Candidate) string) {
	before := len(q.found)
	read()
	for i := before; i < len(q.found); i++ {
		q.found[i].unsure = cmp.Or(q.found[i].unsure, judge(q.found[i].Candidate))
	}
}

// IncludeLikely adds only the likely moves that another menu finds for the text, each at the penalty that
// judge gives it.
func (q *Query) IncludeLikely(m *Menu, prefix string, judge func(*Candidate) (penalty int, doubt string)) {
	aside := &search{Context: q.Context}
	aside.query("").Include(m, q.Text, prefix)
	q.lacksData = q.lacksData || aside.lacksData
	q.Failed(aside.err)
	for _, f := range aside.found {
		if f.isLikely() {
			penalty, doubt := judge(f.Candidate)
			q.found = append(q.found, found{f.Candidate, f.score - penalty, f.prefix, doubt})
		}
	}
}
