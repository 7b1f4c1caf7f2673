package matcher

import (
	"context"
	"iter"
	"slices"

	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/engine/internal/search"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
	"striate/schema"
)

// Item is one item of the entities or all answer.
type Item struct {
	Entities []graph.Entity // beside Result.Tags; graph.NoEntity where a tag is unbound
	// Links is beside Result.Links. Each holds its matches, at most one under AnswerAll;
	// a match is one relationship, or those of a path from left to right.
	Links [][][]graph.Rel
	// Values is beside Result.Values. Each holds the distinct values that the tag takes in the item's rows.
	Values [][]schema.Value
}

// Cursor pulls items in an order that is the same for every run of a pattern on a graph. Close it when done.
type Cursor struct {
	result *Result
	answer Answer
	job    *search.Job
	rows   *search.Worker
	pull   func() (struct{}, bool)
	stop   func()
	skip   int64 // how many rows the search passes over before it pauses
	err    error

	item *Item
	held int64    // bytes, for item
	fill []func() // each adds the matches of a link, or the values of a tag, to item
}

// Cursor starts at the first item of AnswerEntities or AnswerAll.
func (r *Result) Cursor(answer Answer) *Cursor {
	c := &Cursor{result: r, answer: answer, job: r.run.Start()}
	c.rows = c.job.NewWorker()
	c.pull, c.stop = iter.Pull(func(pause func(struct{}) bool) {
		rows, vars := r.listing(answer)
		c.rows.List(rows, vars, func() bool {
			if c.skip > 0 {
				c.skip--
				return true
			}
			return pause(struct{}{})
		})
	})
	return c
}

func (c *Cursor) do(ctx context.Context, work func()) error {
	if c.err == nil {
		c.err = c.job.Do(ctx, work)
	}
	return c.err
}

// Next returns the next item, or nil at the end. An error ends the cursor.
func (c *Cursor) Next(ctx context.Context) (*Item, error) {
	c.item = nil
	if err := c.do(ctx, func() {
		if _, more := c.pull(); more {
			c.read()
		}
	}); err != nil {
		return nil, err
	}
	return c.item, nil
}

// Skip passes over up to n items, more cheaply than Next, and returns how many there were.
func (c *Cursor) Skip(ctx context.Context, n int64) (skipped int64, err error) {
	if n <= 0 {
		return 0, c.err
	}
	err = c.do(ctx, func() {
		c.skip, skipped = n-1, n
		if _, more := c.pull(); !more {
			skipped = n - 1 - c.skip
		}
		c.skip = 0
	})
	return skipped, err
}

// Close frees the cursor.
func (c *Cursor) Close() {
	c.stop()
	c.job.Close()
}

func (c *Cursor) read() {
	p := c.result.plan
	if c.fill == nil {
		c.prepareFill()
	}
	c.job.Hold(0, -c.held)
	c.held = 0
	c.item = &Item{
		Entities: make([]graph.Entity, len(p.Tags)),
		Links:    make([][][]graph.Rel, len(p.Links)),
		Values:   make([][]schema.Value, len(p.Values)),
	}
	for i, tag := range p.Tags {
		c.item.Entities[i] = c.rows.IDs[tag.Var]
	}
	for _, fill := range c.fill {
		fill()
	}
	for _, matches := range c.item.Links {
		slices.SortFunc(matches, slices.Compare)
	}
	for i, values := range c.item.Values {
		c.item.Values[i] = distinct(values)
	}
}

func distinct(values []schema.Value) []schema.Value {
	slices.SortFunc(values, schema.Compare)
	return slices.CompactFunc(values, schema.Equal)
}

func (c *Cursor) prepareFill() {
	p := c.result.plan
	c.fill = []func(){}
	forEach := c.filler()
	for i, link := range p.Links {
		account := c.account(p.Vars[link.Var].Element)
		forEach(plan.Vars{link.Var}, func(w *search.Worker) func() {
			return func() {
				if match := w.Match(link.Var); match != nil {
					c.item.Links[i] = keep(account, c.item.Links[i], match, 4*int64(cap(match)))
				}
			}
		})
	}
	for i, value := range p.Values {
		account := c.account(value.Element)
		forEach(value.Term.Uses(), func(w *search.Worker) func() {
			read := w.Term(value.Element, value.Term)
			return func() {
				v := read()
				values := keep(account, c.item.Values[i], v, budget.Contents(v))
				if len(values) == cap(values) && len(values) > largeItem {
					values = withoutRepeats(account, values)
				}
				c.item.Values[i] = values
			}
		})
	}
}

// account pays for a part of the item, until the next one is read.
func (c *Cursor) account(at ast.ID) budget.Account {
	return func(bytes int64) {
		c.job.Hold(at, bytes)
		c.held += bytes
	}
}

// largeItem is how many matches or values of one item it takes for their memory to count.
const largeItem = 1 << 8

// keep appends something that points at some bytes.
func keep[T any](account budget.Account, list []T, more T, bytes int64) []T {
	if len(list) < largeItem {
		return append(list, more)
	}
	account(bytes)
	return budget.Append(account, list, more)
}

// withoutRepeats leaves room for half as many values again, so that they are not sorted at every step.
func withoutRepeats(account budget.Account, values []schema.Value) []schema.Value {
	contents := func() (bytes int64) {
		for _, v := range values[min(largeItem, len(values)):] {
			bytes += budget.Contents(v)
		}
		return bytes
	}
	before := contents()
	values = distinct(values)
	account(contents() - before)
	return budget.Grow(account, values, len(values)/2)
}

// filler returns a way to add to fill something that runs once for each binding of some variables in the item's rows.
func (c *Cursor) filler() func(vars plan.Vars, compile func(*search.Worker) func()) {
	rows, listed := c.result.listing(c.answer)
	rows, copies := c.result.run.Given(rows, listed)
	given := plan.NewVars(copies...)
	return func(vars plan.Vars, compile func(*search.Worker) func()) {
		if vars.Within(listed) {
			c.fill = append(c.fill, compile(c.rows))
			return
		}
		w := c.job.NewWorker()
		take := compile(w)
		search := w.Within(rows, given, vars, func() bool { take(); return true })
		c.fill = append(c.fill, func() {
			for i, v := range listed {
				w.Set(copies[i], &c.rows.Row, v)
			}
			search()
		})
	}
}
