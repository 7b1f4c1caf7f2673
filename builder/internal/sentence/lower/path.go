package lower

import (
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

func (l *lowering) path(holder ast.ID, owner *node, c meaning.Path, wrapper ast.Wrapper) {
	if wrapper == ast.X && c.Length == nil {
		l.refuse(`to rule a path out, say how long it may be, as in "within 4 hops"`)
		return
	}
	path := l.Add(ast.Element{Kind: ast.Path, Shortest: c.Shortest, Wrapper: wrapper})
	if c.Length != nil {
		length := *c.Length
		path.Con = &length
	}
	for _, step := range c.Steps {
		item := ast.PathItem{Type: ast.TypeRef{Number: step.Type.Number}}
		if step.Dir != ast.Either {
			item.Dir = step.Dir
		}
		path.PathRels = append(path.PathRels, item)
	}
	if c.Steps == nil && c.Side == lexicon.Actor {
		path.PathRels = l.Base.AlongArrows(owner.types, c.To.Types)
	} else if c.Steps == nil && c.Side == lexicon.Other {
		path.PathRels = l.Base.AlongArrows(c.To.Types, owner.types)
		for i, item := range path.PathRels {
			if item.Dir == ast.Out {
				path.PathRels[i].Dir = ast.In
			}
		}
	}
	l.Attach(holder, path.ID)
	far := l.entity(path.ID, owner, c.To, node{})
	// A path may end where it began, but nobody is within two hops of themselves.
	if l.err == nil && c.To.Refers.Kind == meaning.New && (!far.unique || !owner.unique && wrapper == "") {
		l.keepApart(far, owner)
	}
	l.limit(path.ID, c.Limits)
}

// limit adds a row to a path's table for each thing that it must or must not pass through.
func (l *lowering) limit(path ast.ID, limits []meaning.Limit) {
	for _, limit := range limits {
		row := ast.Segment{Con: &ast.Constraint{Op: operator.Equal, Expr: "0"}}
		if limit.Kind == meaning.Via {
			row.Con = &ast.Constraint{Op: operator.AtLeast, Expr: "1"}
		}
		segment := l.Add(ast.Element{Kind: ast.PathSeg})
		row.Patterns = []ast.ID{segment.ID}
		l.At(path).Segments, l.At(path).Other = append(l.At(path).Segments, row), true
		l.branch(func() {
			l.seen = l.seen[len(l.seen):]
			if limit.Entity != nil {
				l.innerEntity(path, segment, limit)
			} else {
				l.innerLink(segment, limit)
			}
		})
	}
}

func (l *lowering) innerEntity(path ast.ID, segment *ast.Element, limit meaning.Limit) {
	e := *limit.Entity
	if limit.Kind == meaning.OnlyThrough {
		if e.Named != nil {
			l.refuse(`"only through" needs a type or a value, not one name`)
		}
		for _, t := range e.Types {
			l.At(path).PathEntities = append(l.At(path).PathEntities, ast.PathItem{Type: ast.TypeRef{Number: t}})
		}
		if len(e.Conditions) == 0 {
			l.Remove(segment.ID)
			return
		}
		e.Conditions = []meaning.Condition{meaning.Not{Condition: meaning.All(e.Conditions)}}
	}
	inner := l.entity(segment.ID, nil, e, node{})
	segment.Left, segment.Right = inner.tag, inner.tag
}

func (l *lowering) innerLink(segment *ast.Element, limit meaning.Limit) {
	tests := limit.Tests
	if limit.Kind == meaning.OnlyThrough {
		var failing meaning.Any
		for _, t := range meaning.Flattened(tests) {
			failing = append(failing, meaning.Not{Condition: t})
		}
		tests = []meaning.Condition{failing}
	}
	left := l.entity(segment.ID, nil, meaning.Entity{Types: limit.Step.From}, node{})
	link := meaning.Link{Route: lexicon.Route{Steps: []lexicon.Step{limit.Step}}, Tests: tests}
	link.To.Types = limit.Step.To
	segment.Left, segment.Right = left.tag, l.steps(left.id, left, link, "").to.tag
}
