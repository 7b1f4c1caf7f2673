package sessions_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"

	"striate/builder"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
)

// applied is an accepted move, as its author saw it happen.
type applied struct{ from, to *ast.Pattern }

func randomMove(s sessionapi.Session, random *rand.Rand) (done applied, ok bool) {
	state := s.State()
	cursor := state.Pattern.Elements[random.IntN(len(state.Pattern.Elements))].ID
	offers := builderapi.Of(builder.New(town())).At(pattern.Pattern(ast.Seal(state.Pattern)), cursor).Search("").Offers
	if len(offers) == 0 {
		return done, false
	}
	move := offers[random.IntN(len(offers))].Move
	if move == nil {
		return done, false
	}
	runtime.Gosched() // let others get in between the choice and the move
	apply := func(newest *check.Report) (*ast.Pattern, error) {
		outcome, err := move.Apply(pattern.Pattern(ast.Seal(newest.Pattern)))
		done = applied{newest.Pattern, ast.Of(outcome.Pattern)}
		return ast.Of(outcome.Pattern), err
	}
	err := s.Edit(sessionapi.Edit{Label: move.Words, Base: state.Revision, Elements: move.Elements, Apply: apply})
	return done, err == nil
}

func TestConcurrentMovesFormOneUnbrokenHistory(t *testing.T) {
	rooms := openRooms(t, t.TempDir())
	var guests []sessionapi.Session
	for i := range 20 {
		guests = append(guests, join(t, rooms, "crowd", fmt.Sprint("user", i)))
	}
	build(t, guests[0], "A", "B", "C")
	at, accepted := guests[0].State().Pattern, make(chan applied, 20*4)
	var group sync.WaitGroup
	for i, s := range guests {
		group.Go(func() {
			random := rand.New(rand.NewPCG(3, uint64(i)))
			for range cap(accepted) / len(guests) {
				if move, ok := randomMove(s, random); ok {
					accepted <- move
				}
			}
		})
	}
	group.Wait()
	close(accepted)
	count, next := len(accepted), map[*ast.Pattern]*ast.Pattern{}
	for move := range accepted {
		next[move.from] = move.to
	}
	for range count {
		at = next[at]
		if at == nil {
			t.Fatal("an accepted move was not made on the outcome of the one before")
		}
	}
	state := guests[19].State()
	if count == 0 || state.Pattern != at || len(state.Done) != 3+count || !state.Report.Valid() && !state.Blank() {
		t.Errorf("%d moves were accepted, and the room has %d steps (%v)", count, len(state.Done), state.Report.Err())
	}
}
