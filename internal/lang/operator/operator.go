// Package operator names the operators of constraints and aggregators. Package expr says what each one does.
package operator

// Comparison is a constraint's operator. In a pattern that is not yet checked it may be any spelling, such as "<=".
type Comparison string

// The comparisons, as the paper and V1 JSON write them.
const (
	Equal    Comparison = "="
	NotEqual Comparison = "≠"
	Less     Comparison = "<"
	AtMost   Comparison = "≤"
	More     Comparison = ">"
	AtLeast  Comparison = "≥"

	In     Comparison = "∈"
	NotIn  Comparison = "∉"
	Has    Comparison = "∋"
	HasNot Comparison = "∌"

	Contains            Comparison = "⊇"
	NotContains         Comparison = "⊉"
	ProperlyContains    Comparison = "⊃"
	NotProperlyContains Comparison = "⊅"
	Within              Comparison = "⊆"
	NotWithin           Comparison = "⊈"
	ProperlyWithin      Comparison = "⊂"
	NotProperlyWithin   Comparison = "⊄"

	StartsWith    Comparison = "⊳"
	NotStartsWith Comparison = "⋫"
	EndsWith      Comparison = "⊲"
	NotEndsWith   Comparison = "⋪"
	Matches       Comparison = "≍"
	NotMatches    Comparison = "≭"

	IsNull  Comparison = "is null"
	NotNull Comparison = "not null"
)

// Aggregate is what an A3 computes. Min and Max are also the two ends that a rank can keep.
type Aggregate string

// The aggregates. Each is also the name of a function.
const (
	Min          Aggregate = "min"
	Max          Aggregate = "max"
	Avg          Aggregate = "avg"
	Sum          Aggregate = "sum"
	Distinct     Aggregate = "distinct"
	Set          Aggregate = "set"
	Bag          Aggregate = "bag"
	Union        Aggregate = "union"
	Intersection Aggregate = "intersection"
)

// Aggregates lists every Aggregate.
var Aggregates = []Aggregate{Min, Max, Avg, Sum, Distinct, Set, Bag, Union, Intersection}
