package expr

import (
	"slices"
	"sync"

	"striate/internal/lang/expr/internal/syntax"
)

// A pasted list can be a megabyte long, and every edit checks, spells and draws its pattern many times over.
// What a list of literals compiles to depends on nothing but its text, so the last few are kept.
const (
	shortestKept = 4 << 10 // bytes
	mostKept     = 6
)

// longList is a compiled list of literals, with its text in each style.
type longList struct {
	source string
	node   *Node
	texts  [3]string

	isCollection bool // it is the list itself, and no calculation with one
}

var longLists struct {
	sync.Mutex
	recent []*longList // the last used first
}

func keptList(source string) *longList {
	if len(source) < shortestKept {
		return nil
	}
	longLists.Lock()
	defer longLists.Unlock()
	i := slices.IndexFunc(longLists.recent, func(l *longList) bool { return l.source == source })
	if i < 0 {
		return nil
	}
	found := longLists.recent[i]
	longLists.recent = slices.Insert(slices.Delete(longLists.recent, i, i+1), 0, found)
	return found
}

// keep remembers what the source has compiled to, if it is a long list of literals.
func (c *compiler) keep(node *Node) {
	if len(c.source) < shortestKept || c.err != nil || !isLiteral(c.root) {
		return
	}
	list := &longList{source: c.source, node: node}
	list.isCollection = c.root.Kind == syntax.Set && node.Kind == Constant
	for s := range list.texts {
		list.texts[s] = c.spelledIn(style(s))
	}
	c.kept = list
	longLists.Lock()
	defer longLists.Unlock()
	longLists.recent = append([]*longList{list}, longLists.recent[:min(len(longLists.recent), mostKept-1)]...)
}

var literalTokens = []syntax.Kind{
	syntax.Int, syntax.Float, syntax.String, syntax.Date, syntax.DateTime, syntax.Duration,
}

// isLiteral reports whether a tree names nothing, so that it means the same in any scope.
func isLiteral(n *syntax.Node) bool {
	if len(n.Args) == 0 {
		return slices.Contains(literalTokens, n.Token.Kind)
	}
	names := func(arg *syntax.Node) bool { return !isLiteral(arg) }
	return n.Kind != syntax.Member && !slices.ContainsFunc(n.Args, names)
}
