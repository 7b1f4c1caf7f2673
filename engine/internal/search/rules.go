package search

import "slices"

// Rule names a short cut. None changes an answer, so tests may leave any of them out.
type Rule string

// Before the search, candidates are narrowed.
const (
	// ColumnScan answers a test of one property from its column, a set at a time.
	ColumnScan Rule = "column scan"
	// FilterPushdown applies an entity's own tests, and those that are trees of links, before anything is joined to it.
	FilterPushdown Rule = "filter pushdown"
	// SemiJoinReduction narrows an entity to the neighbours of one that has few candidates.
	SemiJoinReduction Rule = "semi-join reduction"
	// LeafElimination puts a set in the place of an entity that only serves to narrow its one neighbour.
	LeafElimination Rule = "leaf elimination"
	// TransitiveLimits carries a constant limit on one property over to another that is compared with it.
	TransitiveLimits Rule = "transitive limits"
	// LazyPages tests the relationships of a page as they come, where many pass.
	LazyPages Rule = "lazy pages"
	// BindingPushdown tells an optional part the one binding that the join around it will accept.
	BindingPushdown Rule = "binding pushdown"
)

// Joins.
const (
	// Intersection finds the common neighbours of several entities in one move.
	Intersection Rule = "intersection"
	// RangeJoin sorts candidates by a value that is compared with the row's, and searches them.
	RangeJoin Rule = "range join"
	// SpatialIndex compares the discs around two locations before the locations, and joins by an index of discs.
	SpatialIndex Rule = "spatial index"
	// OrderRange turns the order of two entities into a range of candidates.
	OrderRange Rule = "order range"
	// SeekNeighbours looks for a few candidates among many neighbours, and does not read them all.
	SeekNeighbours Rule = "seek neighbours"
	// MergedLists joins the adjacency lists of a link that allows many types into one.
	MergedLists Rule = "merged lists"
	// Memoization searches a part once for each binding of its inputs.
	Memoization Rule = "memoization"
	// Subtraction counts the matches of a ≠ or an X as all of them less those that it removes.
	Subtraction Rule = "subtraction"
	// WholeOptional counts or marks an optional part that nothing else reads without listing its matches.
	WholeOptional Rule = "whole optional"
	// Degrees counts or marks the last move's bindings without listing them.
	Degrees Rule = "degrees"
	// SiftedLists gives a link with few candidates adjacency lists of those alone.
	SiftedLists Rule = "sifted lists"
	// InboundCopies reads the properties of what entities have received from copies of columns in that order.
	InboundCopies Rule = "inbound copies"
	// Sweep expands a batch of neighbouring entities in one pass over their relationships.
	Sweep Rule = "sweep"
	// Bands turns a comparison of a link's number with the row's into a range of codes, and sorts hubs by them.
	Bands Rule = "bands"
	// CountMarks counts the bindings of one entity as a set, which needs no order of rows and no test for repeats.
	CountMarks Rule = "count marks"
	// UnionByLink finds a union with one search for each link, where one search for all would list most rows.
	UnionByLink Rule = "union by link"
)

// Aggregators.
const (
	// GroupByCodes packs a key's codes into a word, and folds numbers as their rows come.
	GroupByCodes Rule = "group by codes"
	// GroupsForRows reads an aggregator's groups in place of the join that made them.
	GroupsForRows Rule = "groups for rows"
	// GroupByEntity works out the groups of one entity of the key at a time.
	GroupByEntity Rule = "group by entity"
	// GroupByValue does so for each value of the key, where the rest of the join reads nothing else of its row.
	GroupByValue Rule = "group by value"
	// CountBounds skips or stops a count that cannot pass the constraint or make the rank.
	CountBounds Rule = "count bounds"
	// CountByClass adds up the counts of sets that cannot overlap: entities with one value, or of one type.
	CountByClass Rule = "count by class"
	// TopK drops a group at once if k better ones have been seen.
	TopK Rule = "top k"
	// DirectIndex finds the group of one entity in an array, not a hash table.
	DirectIndex Rule = "direct index"
)

// Paths.
const (
	// Reachability finds a path's ends breadth first, where the shortest way is always allowed and no path is wanted.
	Reachability Rule = "reachability"
	// ReachFromSet finds the ends of the paths from many entities in one search.
	ReachFromSet Rule = "reach from set"
	// PathFilter keeps the breadth-first searches off the entities and relationships that a path's table bars.
	PathFilter Rule = "path filter"
	// MergeParallel follows one of several parallel relationships for them all.
	MergeParallel Rule = "merge parallel"
)

// Evaluation.
const (
	// Batches counts, marks and groups many rows at a time, column by column.
	Batches Rule = "batches"
	// Kernels does a batch's arithmetic in typed loops.
	Kernels Rule = "kernels"
	// Tabulation works a function of one column out once for each code, day or hour.
	Tabulation Rule = "tabulation"
	// TypedComparison compares two numbers of one kind directly.
	TypedComparison Rule = "typed comparison"
	// CachedValue keeps a term's value for as long as the entity or relationship that it reads stays the same.
	CachedValue Rule = "cached value"
	// Prefetch loads the adjacency lists that searches from a batch's single rows will read.
	Prefetch Rule = "prefetch"
	// Parallelism shares the candidates of a search's first move among the cores.
	Parallelism Rule = "parallelism"
)

// Rules lists every rule.
var Rules = []Rule{
	ColumnScan, FilterPushdown, SemiJoinReduction, LeafElimination, TransitiveLimits, LazyPages, BindingPushdown,
	Intersection, RangeJoin, SpatialIndex, OrderRange, SeekNeighbours, MergedLists, Memoization,
	Subtraction, WholeOptional, Degrees, SiftedLists, InboundCopies, Sweep, Bands, CountMarks, UnionByLink,
	GroupByCodes, GroupsForRows, GroupByEntity, GroupByValue, CountBounds, CountByClass, TopK, DirectIndex,
	Reachability, ReachFromSet, PathFilter, MergeParallel,
	Batches, Kernels, Tabulation, TypedComparison, CachedValue, Prefetch, Parallelism,
}

func (r *Run) may(rule Rule) bool { return !slices.Contains(r.skip, rule) }
