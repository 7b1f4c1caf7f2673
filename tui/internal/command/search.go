package command

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/sessionapi"
	"striate/tui/internal/keys"
	"striate/tui/internal/palette"
)

// AddTo returns a question that finds a viewer's commands as well as its own choices.
func AddTo(q palette.Question, viewer sessionapi.Viewer) palette.Question {
	moves, allMoves, offered := q.Search, q.SearchAll, For(viewer)
	complete := func(listing palette.Listing, text string) palette.Listing {
		if len(listing.Choices) == 0 && listing.Complete {
			if err := withheld(viewer, text); err != nil {
				return palette.Listing{Complete: true, Note: err.Error(), Fault: true}
			}
		}
		return suggest(listing, offered, text)
	}
	q.Search = func(text string) palette.Listing {
		if name, alone := strings.CutPrefix(text, keys.Commands.Keys()[0]); alone {
			return complete(palette.Listing{Choices: search(offered, name), Complete: true}, name)
		}
		return complete(merge(moves(text), offered, text), text)
	}
	q.SearchAll = func(ctx context.Context, text string) palette.Listing {
		all := allMoves(ctx, text)
		all.Complete = true
		return complete(merge(all, offered, text), text)
	}
	return q
}

// withheld says why a viewer lacks the command that a text names or describes, or is nil.
func withheld(viewer sessionapi.Viewer, text string) error {
	best, whole := described(All, text)
	if !whole {
		return nil
	}
	if err := best[0].Refusal(viewer); err != nil {
		return fmt.Errorf("%s: %w", strings.TrimSuffix(string(best[0].Name), "…"), err)
	}
	return nil
}

func (c Command) terms() string { return string(c.Name) + " " + c.aliases }

func (c Command) choice() palette.Choice {
	shortcut, _, _ := strings.Cut(c.keys, " ")
	return palette.Choice{Words: string(c.Name), Help: c.help, Detail: shortcut, Pick: c}
}

func (c Command) isCalled(text string) bool {
	return strings.EqualFold(strings.TrimSuffix(string(c.Name), "…"), text)
}

// search finds commands by the starts of their words, which is stricter than moves are found:
// a command must never be what a few stray letters lead to.
func search(offered []Command, text string) []palette.Choice {
	var named, others []palette.Choice
	for _, c := range offered {
		switch line := c.choice(); {
		case strings.HasPrefix(line.Words, strings.ToLower(text)):
			for i := range len(text) {
				line.Matched = append(line.Matched, i)
			}
			if named = append(named, line); c.isCalled(text) {
				named = slices.Insert(named[:len(named)-1], 0, line)
			}
		case startsWord(c.terms(), text):
			others = append(others, line)
		}
	}
	return append(named, others...)
}

// allCommands stands for them while nothing is typed.
var allCommands = palette.Choice{
	Words: "commands…", Help: "List all that the app does beside building a pattern",
	Detail: keys.Commands.Help().Key, Fill: keys.Commands.Help().Key,
}

// merge adds the commands that a text finds to the moves. They come first only where the text is
// a command's whole name, or spells a command better than it spells the best move.
func merge(moves palette.Listing, offered []Command, text string) palette.Listing {
	if text == "" && len(moves.Choices) > 0 {
		moves.Choices = append(moves.Choices, allCommands)
		return moves
	}
	found := search(offered, text)
	if text == "" || len(found) == 0 || !leads(moves, offered, text) {
		moves.Choices = append(moves.Choices, found...)
		return moves
	}
	whole := slices.ContainsFunc(offered, func(c Command) bool { return c.isCalled(text) })
	return palette.Listing{Choices: append(found, moves.Choices...), Complete: moves.Complete, Plain: whole}
}

// abrupt commands change or end something without asking.
var abrupt = []Name{Undo, Redo, Switch, GoBack, New, Save, Leave, Quit}

// suggest adds the commands that a text describes in other words. They never take the first line from a move, and
// Enter picks one only if it accounts for every word and does no harm: the text may be a question that was not read.
func suggest(listing palette.Listing, offered []Command, text string) palette.Listing {
	best, whole := described(offered, text)
	var found []palette.Choice
	for _, c := range best {
		isListed := func(line palette.Choice) bool { return line.Words == string(c.Name) }
		if !slices.ContainsFunc(listing.Choices, isListed) {
			found = append(found, c.choice())
		}
	}
	switch {
	case found == nil || !listing.Complete:
	case len(listing.Choices) == 0 && whole && !slices.Contains(abrupt, best[0].Name):
		return palette.Listing{Choices: found, Complete: true}
	case len(listing.Choices) == 0:
		listing.Choices, listing.Unclear = found, true
	case whole && !listing.Unclear:
		listing.Choices = slices.Concat(listing.Choices[:1], found, listing.Choices[1:])
	case whole:
		listing.Choices = slices.Concat(listing.Choices, found)
	}
	return listing
}

func leads(moves palette.Listing, offered []Command, text string) bool {
	if len(moves.Choices) > 0 && strings.EqualFold(moves.Choices[0].Words, text) {
		return false // the graph has a type of that name, such as Case
	}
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
	return strings.Contains(" "+strings.Join(wordsOf(phrase), " ")+" ", " "+strings.ToLower(text))
}

func isWord(phrase, text string) bool { return startsWord(phrase, text+" ") }
