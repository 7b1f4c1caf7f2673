package engine

import (
	"context"
	"maps"
	"slices"
	"sync"

	"striate/engine/internal/trinosql"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/schema"
)

// Rows are fetched in blocks, which grow while they are read in turn. From the third on they come from one query that
// stays open, since a query for each would sort the whole answer again.
const (
	firstBlock   = 200
	largestBlock = 10_000
)

// clusterTable is a view of an answer on a cluster.
type clusterTable struct {
	answer                   *clusterAnswer
	view                     *trinosql.View
	entityValues, linkValues bool // whether properties are read
	plain                    bool // it is neither filtered nor sorted

	count once[int64]

	mutex  sync.Mutex
	from   int64 // the place of the block's first row
	block  []trinosql.Row
	known  *details
	isLast bool
	size   int     // that was asked for
	rest   *stream // the rows after the block
}

func (a *clusterAnswer) Rows(_ context.Context, view View) (Table, error) {
	lowered, err := a.viewOf(view)
	if err != nil {
		return nil, err
	}
	f := view.Filter
	t := &clusterTable{answer: a, view: lowered, entityValues: view.Whole, linkValues: view.Whole}
	t.plain = view.Sort == nil && f.On == nil && f.Element == 0 && len(f.Words) == 0
	for _, c := range view.Columns {
		t.entityValues = t.entityValues || c.Field == FieldProperty && !c.Link
		t.linkValues = t.linkValues || c.Field == FieldProperty && c.Link
	}
	return t, nil
}

// fromUnion returns all the rows if they are those of a small union.
func (t *clusterTable) fromUnion(ctx context.Context) (*smallUnion, []trinosql.Row, error) {
	l := t.view.Listing
	isPath := func(link ast.ID) bool { return t.answer.report.Elements[link].Element.Kind == ast.Path }
	ofLinks := l == engineapi.Relationships || l == engineapi.Links && !slices.ContainsFunc(t.view.Elements, isPath)
	if !t.plain || l != engineapi.Entities && !ofLinks {
		return nil, nil, nil
	}
	union, err := t.answer.smallUnion(ctx)
	switch {
	case union == nil:
		return nil, nil, err
	case ofLinks:
		return union, union.links, nil
	}
	return union, union.entities, nil
}

func (t *clusterTable) Count(ctx context.Context) (int64, error) {
	return t.count.get(ctx, func() (int64, error) {
		if union, rows, err := t.fromUnion(ctx); union != nil || err != nil {
			return int64(len(rows)), err
		}
		if n, known := t.countSoFar(); known {
			return n, nil
		}
		counts, err := fetch[int64](ctx, t.answer)(t.answer.sql(ctx).Count(t.view))
		if err != nil {
			return 0, err
		}
		return counts[0], nil
	})
}

// countSoFar knows the count once the last row has been fetched. It does not wait for a page.
func (t *clusterTable) countSoFar() (n int64, known bool) {
	if !t.mutex.TryLock() {
		return 0, false
	}
	defer t.mutex.Unlock()
	return t.from + int64(len(t.block)), t.isLast && (t.from == 0 || len(t.block) > 0)
}

func (t *clusterTable) Page(ctx context.Context, from int64, n int) (rows []Row, _ error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for from = max(from, 0); len(rows) < n; {
		end := t.from + int64(len(t.block))
		if from >= end && t.isLast {
			break
		}
		if from < t.from || from >= end {
			if err := t.load(ctx, from, n-len(rows)); err != nil {
				t.release()
				return nil, err
			}
			continue
		}
		rows, from = append(rows, t.row(t.block[from-t.from])), from+1
	}
	return rows, nil
}

// load fetches the block that starts at a place.
func (t *clusterTable) load(ctx context.Context, from int64, atLeast int) error {
	union, block, err := t.fromUnion(ctx)
	var known *details
	switch {
	case err != nil:
		return err
	case union != nil:
		from, t.size = 0, len(block)+1
		known, err = union.details(ctx, t.answer)
	default:
		if block, err = t.read(ctx, from, atLeast); err == nil {
			known, err = t.answer.lookUp(ctx, block, t.entityValues, t.linkValues)
		}
	}
	if err == nil && t.view.Listing == engineapi.Links {
		known, err = t.answer.withTags(ctx, known)
	}
	if err == nil {
		t.from, t.block, t.known, t.isLast = from, block, known, len(block) < t.size
	}
	return err
}

func (t *clusterTable) read(ctx context.Context, from int64, atLeast int) ([]trinosql.Row, error) {
	const streamed = 16 * firstBlock
	goesOn := len(t.block) > 0 && from == t.from+int64(len(t.block))
	if t.rest != nil && (!goesOn || t.rest.isStale()) {
		t.rest.close()
		t.rest = nil
	}
	if !goesOn {
		t.size = firstBlock / 4
	}
	t.size = min(max(4*t.size, atLeast), largestBlock)
	if t.rest == nil && (!goesOn || t.size < streamed) {
		return fetch[trinosql.Row](ctx, t.answer)(t.answer.sql(ctx).Page(t.view, from, t.size))
	}
	if t.rest == nil {
		q, err := t.answer.sql(ctx).Page(t.view, from, 0)
		if err != nil {
			return nil, limitOf(err)
		}
		t.rest = t.answer.stream(ctx, q)
	}
	return t.rest.next(ctx, t.size)
}

// Release does not wait for a page that is on its way, nor for the cluster to be told.
func (t *clusterTable) Release() {
	release := func() {
		defer t.mutex.Unlock()
		t.release()
	}
	if t.mutex.TryLock() {
		go release()
		return
	}
	go func() {
		t.mutex.Lock()
		release()
	}()
}

func (t *clusterTable) release() {
	if t.rest != nil {
		t.rest.close()
	}
	t.from, t.block, t.known, t.isLast, t.rest = 0, nil, nil, false, nil
}

// withTags adds the reported tags that each entity takes anywhere in the answer.
func (a *clusterAnswer) withTags(ctx context.Context, known *details) (*details, error) {
	union, err := a.smallUnion(ctx)
	var rows []trinosql.Row
	if union != nil {
		rows = union.entities
	}
	for rest := slices.Collect(maps.Keys(known.entities)); union == nil && err == nil && len(rest) > 0; {
		var some []trinosql.Handle
		var found []trinosql.Row
		some, rest = fitting(rest, func(int) int { return 1 })
		found, err = fetch[trinosql.Row](ctx, a)(a.sql(ctx).Tags(some))
		rows = append(rows, found...)
	}
	tagged := *known
	tagged.tags = map[trinosql.Handle][]string{}
	for _, row := range rows {
		tagged.tags[row.Entities[0]] = inSlots(a.Reported().Tags, row.Slots)
	}
	return &tagged, err
}

func inSlots[Name string | ast.ID](names []Name, slots []int) (taken []Name) {
	for _, slot := range slots {
		taken = append(taken, names[slot])
	}
	return taken
}

func (t *clusterTable) row(listed trinosql.Row) Row {
	known, reported := t.known, t.answer.Reported()
	row := Row{Elements: inSlots(t.view.Elements, listed.Slots), IsPath: listed.IsPath, Per: known.owners(listed.Per)}
	entities := listed.Entities
	switch t.view.Listing {
	case engineapi.Entities:
		row.Tags = [][]string{inSlots(reported.Tags, listed.Slots)}
	case engineapi.Links, engineapi.Relationships:
		steps := listed.Links[0][0]
		start := known.links[steps[0]].From
		if listed.IsPath {
			start = listed.Entities[0]
		}
		path, end := known.path(start, steps)
		entities, row.Links = []trinosql.Handle{start, end}, [][][]*Link{{path}}
		if known.tags != nil {
			row.Tags = [][]string{known.tags[start], known.tags[end]}
		}
	default:
		for i := range listed.Links {
			row.Links = append(row.Links, t.matches(listed, reported, i))
		}
	}
	for _, h := range entities {
		row.Entities = append(row.Entities, known.entity(h))
	}
	for _, values := range listed.Values {
		row.Values = append(row.Values, slices.SortedFunc(slices.Values(values), schema.Compare))
	}
	return row
}

func (t *clusterTable) matches(listed trinosql.Row, reported Reported, link int) (matches [][]*Link) {
	var start trinosql.Handle
	facts := t.answer.report.Elements[reported.Links[link]]
	if left := slices.Index(reported.Tags, facts.LeftTag); facts.Element.Kind == ast.Path && left >= 0 {
		start = listed.Entities[left]
	}
	inOrder := func(a, b []trinosql.Handle) int { return slices.CompareFunc(a, b, trinosql.Handle.Compare) }
	for _, steps := range slices.SortedFunc(slices.Values(listed.Links[link]), inOrder) {
		path, _ := t.known.path(start, steps)
		matches = append(matches, path)
	}
	return matches
}
