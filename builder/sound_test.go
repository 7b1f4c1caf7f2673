package builder_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"striate/builder/internal/edit"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/load/builtin"
	"striate/internal/sessionapi"
	"striate/internal/testkit/notation"
	"striate/sessions"
)

// walkTexts reach every sort of move. The empty text lists the usual ones.
var walkTexts = []string{
	"", "", "", "", "person", "horse", "dragon", "freezes", "friend", "anything", "linked", "not", "optional",
	"missing", "every", "white", ">=2", "<=3", "2 times", ">10min", "1011", "maren", "masons", "same", "same", "A",
	"B", "different", "order", "hide", "or", "or", "or dragon", "or 1010", "of these", "2 of these", "none",
	"wrap", "wrap", "unwrap", "top 2", "bottom 1 per A", "sum", "avg per A, B", "distinct", "count per color",
	"count overall", "within 2 person", "shortest", "through", "never", "pattern", "step", "change", "change",
	"make it", "reverse", "before", "also", "pin", "exclude", "types", "type", "delete", "delete", "move", "move",
	"copy", "apart", "condition", "unknown", "group", "rank", "edit", "show", "> {1}", "{1}", "{2} + 1",
	"A.height", "back to A", "after B", "avoid hubs", "avoid white", "only through", "via maren", "path to guild",
	"contains a", "switch",
}

// walker makes random moves at random places.
type walker struct {
	*user
	random *rand.Rand
}

// move returns a random move, or nil if the walk met a question that it had no answer to.
func (w walker) move() *builderapi.Move {
	w.at(w.pattern.Elements[w.random.IntN(len(w.pattern.Elements))].ID)
	for range 5 {
		text := walkTexts[w.random.IntN(len(walkTexts))]
		if w.menu != nil && w.random.IntN(3) > 0 {
			text = ""
		}
		offers := slices.DeleteFunc(w.search(text).Offers, func(o builderapi.Offer) bool { return o.Fill != "" })
		if len(offers) == 0 {
			continue
		}
		offer := offers[w.random.IntN(1+w.random.IntN(len(offers)))]
		if offer.Words == "" || offer.Help == "" || (offer.Move == nil) == (offer.Next == nil) {
			w.Fatalf("in %s, %q gives the incomplete offer %+v", w, text, offer)
		}
		if offer.Move != nil && offer.Words != "delete everything" {
			return offer.Move
		}
		w.menu = offer.Next
	}
	return nil
}

var walks = flag.Uint64("walks", 10, "how many random walks to take")

func TestRandomWalksStayValidAndUndoRestoresEachStep(t *testing.T) {
	for seed := range *walks {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			w := walker{opening(t, "", 0), rand.New(rand.NewPCG(seed, 4))}
			switch seed % 4 {
			case 3:
				w.user = newUser(t, awkwardGraph(t))
			case 2:
				w.user = newUser(t, caseGraph())
			}
			session := sessionapi.Of(sessions.Start(builtin.FromGraph(w.graph), t.TempDir(), sessions.Limits{}))
			defer session.Close()
			var history [][]byte
			for range 25 {
				w.pattern = session.State().Pattern
				move := w.move()
				if move == nil {
					continue
				}
				before, copied, was := notation.WriteJSON(w.pattern), w.pattern.Clone(), w.String()
				given := w.pattern
				w.apply(move)
				if !reflect.DeepEqual(given, copied) {
					t.Fatalf("%q changed the pattern that it was given, %s", move.Words, was)
				}
				w.isSound(fmt.Sprintf("%q on %s", move.Words, was))
				w.switchesSoundly()
				if replayed, err := move.Apply(sealed(copied)); err != nil ||
					!reflect.DeepEqual(ast.Of(replayed.Pattern), w.pattern) {
					t.Fatalf("%q on a copy of %s gives another pattern, or %v", move.Words, was, err)
				}
				if record(t, session, move, w.pattern) {
					history = append(history, before)
				}
			}
			for _, want := range slices.Backward(history) {
				if err := session.Undo(); err != nil ||
					!bytes.Equal(notation.WriteJSON(session.State().Pattern), want) {
					t.Fatalf("undo gives %s, %v; want %s", notation.WriteJSON(session.State().Pattern), err, want)
				}
			}
		})
	}
}

func record(t *testing.T, session sessionapi.Session, move *builderapi.Move, after *ast.Pattern) bool {
	t.Helper()
	before := session.State().Revision
	err := session.Edit(sessionapi.Edit{
		Label: move.Words, Base: before, Elements: move.Elements,
		Apply: func(*check.Report) (*ast.Pattern, error) { return after, nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	return session.State().Revision != before
}

// isSound checks the pattern, its JSON and the cursor.
func (u *user) isSound(after string) {
	u.Helper()
	if u.pattern.IsBlank() {
		return
	}
	reread, err := notation.ReadJSON(notation.WriteJSON(u.pattern))
	if err != nil {
		u.Fatalf("%s cannot be read back: %v", after, err)
	}
	if err := check.Check(reread, u.graph.Schema).Err(); err != nil {
		u.Fatalf("%s gives %s: %v", after, u, err)
	}
	if u.pattern.Element(u.cursor) == nil || len(edit.Open(u.pattern).Below(0)) != len(u.pattern.Elements) {
		u.Fatalf("%s loses the cursor or leaves an element loose: %s", after, notation.WriteJSON(u.pattern))
	}
}

// Two people choose a move on one pattern. The second is applied after the first, or refused.
func TestMovesChosenTogetherNeverMakeAnInvalidPattern(t *testing.T) {
	applied, refused := 0, 0
	for seed := range *walks / 3 {
		w := walker{opening(t, "", 0).keys("person⏎horse⏎white⏎A dragon⏎"), rand.New(rand.NewPCG(seed, 7))}
		for range 12 {
			mine, theirs := w.move(), w.move()
			if mine == nil || theirs == nil {
				continue
			}
			was := w.String()
			w.apply(theirs)
			outcome, err := mine.Apply(sealed(w.pattern))
			if err != nil {
				refused++
				continue
			}
			applied++
			w.pattern, w.cursor = ast.Of(outcome.Pattern), outcome.Cursor
			w.isSound(fmt.Sprintf("%q after %q on %s", mine.Words, theirs.Words, was))
		}
	}
	if applied <= refused || refused == 0 {
		t.Errorf("%d were applied and %d refused; most should be applied, and some refused", applied, refused)
	}
}
