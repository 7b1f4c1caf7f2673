package sessions

import (
	"slices"
	"sync"

	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
)

// desk holds one pattern and history for the seats around it. A local session is a desk with one seat.
type desk struct {
	graph  *graph.Graph
	runner *runner
	keeper keeper

	// writing makes changes happen one at a time, and is held while they go to disk.
	writing sync.Mutex
	history history
	ledger  ledger

	// showing guards what viewers read, and is never held for long.
	showing  sync.Mutex
	state    sessionapi.State
	match    *match
	seats    []*seat
	lastSeat int
}

// keeper is what differs between a local desk and a room's: where changes go.
type keeper interface {
	// keep stores a change before anyone sees it, and fills in what next says about storage. An error refuses the change.
	keep(by sessionapi.Person, c change, h history, next *sessionapi.State) error
	// ran notes that a match has ended.
	ran(by sessionapi.Person, state sessionapi.State, err error)
}

func newDesk(g *graph.Graph, r *runner, k keeper, h history) *desk {
	d := &desk{graph: g, runner: r, keeper: k, history: h, ledger: newLedger(), match: new(match)}
	d.state = d.stateOf(h, sessionapi.State{}, nil)
	return d
}

// stateOf describes h, which follows on from previous. A nil report is worked out if it is needed.
func (d *desk) stateOf(h history, previous sessionapi.State, report *check.Report) sessionapi.State {
	s := previous
	s.Notes, s.Done, s.Undone = h.document().Notes, h.steps[:h.at:h.at], h.steps[h.at:]
	if p := h.pattern(); p != previous.Pattern {
		if report == nil {
			report = check.OnGraph(p, d.graph.Schema, d.graph)
		}
		s.Revision++
		s.Pattern, s.Report, s.Progress = p, report, new(engine.Progress)
	}
	return s
}

func (d *desk) current() sessionapi.State {
	d.showing.Lock()
	defer d.showing.Unlock()
	return d.state
}

// commit stores a change and then shows it. The caller holds writing.
func (d *desk) commit(by sessionapi.Person, c change, latest sessionapi.Step, report *check.Report) error {
	return d.install(by, c, d.history.with(c), latest, report)
}

func (d *desk) install(by sessionapi.Person, c change, h history, latest sessionapi.Step, report *check.Report) error {
	previous := d.current()
	next := d.stateOf(h, previous, report)
	edited := next.Revision != previous.Revision
	if edited {
		next.Latest = latest
	}
	if err := d.keeper.keep(by, c, h, &next); err != nil {
		return err
	}
	d.history = h
	if edited {
		d.ledger.record(previous.Pattern, next.Pattern, touch{next.Revision, latest})
	}
	d.show(func() {
		next.People = d.state.People
		d.state = next
		if edited {
			d.match.overtake()
			d.match = new(match)
		}
	})
	return nil
}

// show makes a change to what viewers see and signals them all, waiting for none.
func (d *desk) show(update func()) {
	d.showing.Lock()
	defer d.showing.Unlock()
	update()
	for _, s := range d.seats {
		signal(s.changed)
	}
}

func signal(changed chan struct{}) {
	select {
	case changed <- struct{}{}:
	default:
	}
}

func (d *desk) sit(person sessionapi.Person) *seat {
	s := &seat{desk: d, person: person, changed: make(chan struct{}, 1)}
	d.show(func() {
		d.lastSeat++
		s.number = d.lastSeat
		d.seats = append(d.seats, s)
		d.state.People = append(slices.Clip(d.state.People), sessionapi.Presence{Seat: s.number, Name: person.Name, ReadOnly: person.ReadOnly})
	})
	return s
}

// leave reports whether the seat was still taken.
func (d *desk) leave(s *seat) bool {
	d.writing.Lock()
	defer d.writing.Unlock()
	if s.closed {
		return false
	}
	s.closed = true
	d.show(func() {
		i := slices.Index(d.seats, s)
		d.seats = slices.Delete(d.seats, i, i+1)
		d.state.People = slices.Delete(slices.Clone(d.state.People), i, i+1)
	})
	close(s.changed)
	return true
}

func (d *desk) moveCursor(s *seat, cursor sessionapi.Cursor) {
	d.showing.Lock()
	defer d.showing.Unlock()
	i := slices.Index(d.seats, s)
	if i < 0 || d.state.People[i].Cursor == cursor {
		return
	}
	d.state.People = slices.Clone(d.state.People)
	d.state.People[i].Cursor = cursor
	for _, other := range d.seats {
		if other != s {
			signal(other.changed)
		}
	}
}
