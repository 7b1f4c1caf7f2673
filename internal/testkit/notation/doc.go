// Package notation writes V1 patterns on one line, for tests.
//
//	(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}
//
// Elements are numbered from 1 as they appear. A type is a name, a number or a `quoted name`.
//
// Entities:
//
//	(A:Person)  (~A:Person) latent  (A:Person#p1 "Ada") concrete  (A:0) Null
//	(A) untyped  (A in Horse,Dragon)  (A as 1) defines ⟨1⟩  (B not Horse,⟨1⟩ as 2)
//
// Links, each after an optional X, N, XN, O or ON:
//
//	-owns->  <-owns-  -knows-  untyped: -->  <--  --  -(in fires,freezes as 1)->  -(not ⟪1⟫)-
//	path(≤ 3)  path(shortest; rels knows, owns> = 1, owns< = 0; entities Horse ≥ 1)
//	path(≤ 6; other; row = 2: S..T (S) -knows- (T) or S..T (S) -owns- (T); row = 0: U..U (U:Guild))
//
// Expressions, with spaces around the constraint's operator; a ? before it makes it red:
//
//	{1: height}  {2: height ?> ${1}}  {3: deathDate is null}
//
// Quantifiers, after an optional O. A combiner is @name, and only its first use goes on:
//
//	all(b | b)  some(…)  notall(…)  none(…)  eq2(…) gt ge lt le ne  range2..3(…)  notrange2..3(…)
//	some(-fires-> @1 (B:Dragon) | -freezes-> @1)
//
// A chain stands in square brackets, with ; between its stages. What follows a horizontal quantifier
// hangs under a combiner of all its branches:
//
//	-owns->[chain] (B)  all[chain](b | b)  start[chain] (A)
//	[{1: since > 3}; some({2: a = 1} | {3: b = 1}; {4: c = 1}); A2{5} per left > 2]
//
// Aggregators. A key lists left, right, both, tags (a capital, then digits or capitals), ⟨1⟩, ⟪1⟫ and
// expressions. A negative k is "all but":
//
//	A1{1} per A,${2} of B*C + D*E ≥ 2  A2{1} per both > 3  A3{1} per left sum ${2} > 9
//	M1 per left top 3 right by C  M2 bottom 2 left  M3 top -1 A by ${1}  R1 per both top 2 by since
//
// Tag pairs come last:
//
//	… where A≠B, B<C, C≤D  (or != and <=)
package notation
