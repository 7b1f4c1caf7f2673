package command

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"striate/tui/internal/keys"
	"striate/tui/internal/palette"
)

// AddTo returns a question that finds commands as well as its own choices.
func AddTo(q palette.Question, offered []Command) palette.Question {
	moves, allMoves := q.Search, q.SearchAll
	q.Search = func(text string) palette.Listing {
		if name, alone := strings.CutPrefix(text, keys.Commands.Keys()[0]); alone {
			return palette.Listing{Choices: search(offered, name), Complete: true}
		}
		return merge(moves(text), offered, text)
	}
	q.SearchAll = func(ctx context.Context, text string) palette.Listing {
		return merge(allMoves(ctx, text), offered, text)
	}
	return q
}

func (c Command) terms() string { return string(c.Name) + " " + c.aliases }

func (c Command) isCalled(text string) bool {
	return strings.EqualFold(strings.TrimSuffix(string(c.Name), "…"), text)
}

// search finds commands by the starts of their words, which is stricter than moves are found:
// a command must never be what a few stray letters lead to.
func search(offered []Command, text string) []palette.Choice {
	var named, others []palette.Choice
	for _, c := range offered {
		shortcut, _, _ := strings.Cut(c.keys, " ")
		line := palette.Choice{Words: string(c.Name), Help: c.help, Detail: shortcut, Pick: c}
		switch {
		case strings.HasPrefix(line.Words, strings.ToLower(text)):
			for i := range len(text) {
				line.Matched = append(line.Matched, i)
			}
			named = append(named, line)
		case startsWord(c.terms(), text):
			others = append(others, line)
		}
	}
	return append(named, others...)
}

// merge adds the commands that a text finds to the moves. They come first only where the text is
// a command's whole name, or spells a command better than it spells the best move.
func merge(moves palette.Listing, offered []Command, text string) palette.Listing {
	found := search(offered, text)
	if text == "" || len(found) == 0 || !leads(moves, offered, text) {
		moves.Choices = append(moves.Choices, found...)
		return moves
	}
	whole := slices.ContainsFunc(offered, func(c Command) bool { return c.isCalled(text) })
	return palette.Listing{Choices: append(found, moves.Choices...), Complete: moves.Complete, Plain: whole}
}

func leads(moves palette.Listing, offered []Command, text string) bool {
	if slices.ContainsFunc(offered, func(c Command) bool { return c.isCalled(text) }) {
		return true
	}
	const strayLetters = 3
	if len(text) <= strayLetters {
		return len(moves.Choices) == 0 && moves.Note == ""
	}
	if len(moves.Choices) == 0 {
		return true
	}
	best := moves.Choices[0].Words
	spelled := slices.ContainsFunc(offered, func(c Command) bool { return isWord(c.terms(), text) })
	return !startsWord(best, text) || spelled && !isWord(best, text)
}

func startsWord(phrase, text string) bool {
	parts := strings.FieldsFunc(strings.ToLower(phrase), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r)
	})
	return strings.Contains(" "+strings.Join(parts, " ")+" ", " "+strings.ToLower(text))
}

func isWord(phrase, text string) bool { return startsWord(phrase, text+" ") }
