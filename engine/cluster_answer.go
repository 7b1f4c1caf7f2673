package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"striate/engine/internal/lookups"
	"striate/engine/internal/plan"
	"striate/engine/internal/trinosql"
	"striate/internal/cluster/client"
	"striate/internal/cluster/tables"
	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/internal/lang/check"
	"striate/pattern"
	"striate/schema"
)

// clusterAnswer is an answer that stays on the cluster. Each question about it is a query.
type clusterAnswer struct {
	source   *cluster
	checked  pattern.Checked
	report   *check.Report
	lowering trinosql.Lowering

	depths  lookups.Cache[string, int64]
	small   once[*smallUnion]
	empty   once[bool]
	counted once[map[plan.Var][]trinosql.Tally]
	tallies lookups.Cache[plan.Var, []trinosql.Tally]

	mutex sync.Mutex
	asked []string // the last few queries, for Explain
}

// once is a value that is fetched when it is first wanted. Others who want it then wait, and a failure is not kept.
type once[T any] struct {
	start sync.Once
	turn  chan struct{}
	value *T
}

func (o *once[T]) get(ctx context.Context, fetch func() (T, error)) (value T, err error) {
	o.start.Do(func() { o.turn = make(chan struct{}, 1) })
	select {
	case o.turn <- struct{}{}:
		defer func() { <-o.turn }()
	case <-ctx.Done():
		return value, limitOf(ctx.Err())
	}
	if o.value == nil {
		if value, err = fetch(); err != nil {
			return value, err
		}
		o.value = &value
	}
	return *o.value, nil
}

func lower(ctx context.Context, report *check.Report, g *tables.Graph, now time.Time) (trinosql.Lowering, error) {
	if err := report.Err(); err != nil {
		return trinosql.Lowering{}, err
	}
	if now.IsZero() {
		now = time.Now()
	}
	p, err := plan.Lower(ctx, report)
	return trinosql.Lowering{Plan: p, Tables: g, Now: calendar.NewDateTime(now)}, err
}

// limitOf turns what says that the work was too much into a [*LimitError].
func limitOf(err error) error {
	if tooDeep, ok := errors.AsType[*trinosql.TooDeep](err); ok {
		return &LimitError{tooDeep.Element, tooDeep.Reason}
	}
	if tooLarge, ok := errors.AsType[*plan.TooLargeError](err); ok {
		return &LimitError{tooLarge.Element, err.Error()}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return &LimitError{Reason: "the time limit ran out, and the query was killed; allow more time"}
	}
	said, ok := errors.AsType[*client.Error](err)
	if ok && (strings.HasPrefix(said.Name, "EXCEEDED_") || slices.Contains(clusterLimits, said.Name)) {
		return &LimitError{Reason: said.Error()}
	}
	return err
}

var clusterLimits = []string{"CLUSTER_OUT_OF_MEMORY", "QUERY_HAS_TOO_MANY_STAGES", "OPTIMIZER_TIMEOUT"}

func (s *cluster) Match(ctx context.Context, p pattern.Checked, options Options) (Answer, error) {
	report := check.Of(p)
	if report == nil || report.Schema != s.catalog.Schema {
		return nil, errors.New("the pattern was not checked against this graph's schema")
	}
	lowering, err := lower(ctx, report, s.tables, options.Now)
	if err == nil {
		err = lowering.Check()
	}
	if err == nil {
		lowering.Keys, err = s.keysOf(ctx, report)
	}
	if err != nil {
		return nil, limitOf(err)
	}
	return &clusterAnswer{source: s, checked: p, report: report, lowering: lowering}, nil
}

// keysOf looks up a pattern's concrete entities, which checking it has mostly done already.
func (s *cluster) keysOf(ctx context.Context, report *check.Report) (map[trinosql.Concrete]schema.Value, error) {
	var refs []lookups.Ref
	for _, facts := range report.Elements {
		if facts.Element.Kind == ast.Concrete {
			refs = append(refs, lookups.Ref{Type: facts.Types[0], ID: facts.Element.EntityID})
		}
	}
	found, err := s.lookups.Find(ctx, refs)
	keys := map[trinosql.Concrete]schema.Value{}
	for i, e := range found {
		keys[trinosql.Concrete(refs[i])] = e.Key
	}
	return keys, err
}

// sql returns the lowering for one call, which may ask how far paths go.
func (a *clusterAnswer) sql(ctx context.Context) *trinosql.Lowering {
	l := a.lowering
	l.Ask = func(key, query string) (int64, error) {
		return a.depths.One(ctx, key, func() (n int64, err error) {
			err = a.query(ctx, query, func(row client.Row) error {
				n = row.Int(0)
				return nil
			})
			return n, err
		})
	}
	return &l
}

func (a *clusterAnswer) query(ctx context.Context, statement string, each func(client.Row) error) error {
	const remembered = 20
	started := time.Now()
	err := a.source.client.Query(ctx, statement, each)
	a.mutex.Lock()
	defer a.mutex.Unlock()
	took := time.Since(started).Round(time.Millisecond)
	a.asked = append(a.asked[max(len(a.asked)-remembered, 0):], fmt.Sprintf("-- took %s\n%s;", took, statement))
	return limitOf(err)
}

// fetch gives all the rows of a query that has just been written, or the error of writing or of running it.
func fetch[T any](ctx context.Context, a *clusterAnswer) func(trinosql.Query[T], error) ([]T, error) {
	return func(q trinosql.Query[T], err error) (rows []T, _ error) {
		if err != nil {
			return nil, limitOf(err)
		}
		err = a.query(ctx, q.SQL, func(row client.Row) error {
			read, err := q.Read(row)
			rows = append(rows, read)
			return err
		})
		if err != nil {
			return nil, err
		}
		return rows, nil
	}
}

func (a *clusterAnswer) Source() Source { return a.source }

func (a *clusterAnswer) Pattern() pattern.Checked { return a.checked }

func (a *clusterAnswer) Reported() Reported { return reportedBy(a.lowering.Plan) }

func reportedBy(p *plan.Plan) (r Reported) {
	r.Tags, r.Links, r.Values = p.Reported()
	return r
}

func (a *clusterAnswer) Explain() string {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return strings.Join(a.asked, "\n\n")
}

func (a *clusterAnswer) Empty(ctx context.Context) (bool, error) {
	return a.empty.get(ctx, func() (bool, error) {
		if union, err := a.smallUnion(ctx); union != nil || err != nil {
			return err == nil && !union.matches, err
		}
		rows, err := fetch[bool](ctx, a)(a.sql(ctx).Any())
		return len(rows) == 0, err
	})
}

// taken counts, type by type, what an element takes. Where the work is small, one query counts for all elements.
func (a *clusterAnswer) taken(ctx context.Context, element pattern.ID) ([]trinosql.Tally, error) {
	p := a.lowering.Plan
	v, ok := p.AnyLink[element]
	if facts := a.report.Elements[element]; facts != nil && facts.Element.Kind.IsEntity() {
		v, ok = p.AnyTag[facts.Element.Tag]
	}
	if !ok {
		return nil, nil
	}
	all, err := a.counted.get(ctx, func() (map[plan.Var][]trinosql.Tally, error) {
		vars := plan.NewVars(slices.AppendSeq(slices.Collect(maps.Values(p.AnyTag)), maps.Values(p.AnyLink))...)
		q, err := a.sql(ctx).Tallies(vars)
		if err == nil && q.Work > smallWork {
			return nil, nil
		}
		tallies, err := fetch[trinosql.Tally](ctx, a)(q, err)
		byVar := map[plan.Var][]trinosql.Tally{}
		for _, t := range tallies {
			byVar[vars[t.Slot]] = append(byVar[vars[t.Slot]], t)
		}
		return byVar, err
	})
	if all != nil || err != nil {
		return all[v], err
	}
	return a.tallies.One(ctx, v, func() ([]trinosql.Tally, error) {
		return fetch[trinosql.Tally](ctx, a)(a.sql(ctx).Tallies([]plan.Var{v}))
	})
}

func (a *clusterAnswer) Count(ctx context.Context, element pattern.ID) (n int64, _ error) {
	tallies, err := a.taken(ctx, element)
	for _, t := range tallies {
		n += t.Count
	}
	return n, err
}

func (a *clusterAnswer) Types(ctx context.Context, element pattern.ID) (types []int, _ error) {
	tallies, err := a.taken(ctx, element)
	if len(tallies) == 0 {
		return nil, err
	}
	if s := a.report.Schema; a.report.Elements[element].Element.Kind.IsEntity() {
		for _, t := range s.EntityTypes {
			types = append(types, t.Number)
		}
		types = append(types, schema.NullEntity)
	} else {
		for _, t := range s.RelationshipTypes {
			types = append(types, t.Number)
		}
	}
	return slices.DeleteFunc(types, func(number int) bool {
		return !slices.ContainsFunc(tallies, func(t trinosql.Tally) bool { return t.Type == number })
	}), nil
}

func (a *clusterAnswer) Calculated(ctx context.Context, tag int, yield func([]Owner, schema.Value) bool) error {
	i := slices.Index(a.Reported().Values, tag)
	if i < 0 {
		return nil
	}
	union, err := a.smallUnion(ctx)
	if err != nil {
		return err
	}
	give := func(rows []trinosql.Row, known *details) bool {
		for _, row := range rows {
			if !yield(known.owners(row.Per), row.Values[0][0]) {
				return false
			}
		}
		return true
	}
	if union != nil {
		known, err := union.details(ctx, a)
		if err == nil {
			give(union.values[i], known)
		}
		return err
	}
	q, err := a.sql(ctx).Calculated(i)
	if err != nil {
		return limitOf(err)
	}
	rows := a.stream(ctx, q)
	defer rows.close()
	for size := firstBlock; ; size = min(4*size, largestBlock) {
		block, err := rows.next(ctx, size)
		if err != nil {
			return err
		}
		known, err := a.lookUp(ctx, block, false, false)
		if err != nil || !give(block, known) || len(block) < size {
			return err
		}
	}
}
