package export

import (
	"testing"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
)

func TestViews(t *testing.T) {
	for name, c := range map[string]struct {
		pattern string
		options Options
		want    string
	}{
		"assignments have names, units and calculated values": {
			"(A:Firm) -owns->[A1{2} per left of right] (B:Ship) {1: cargo}",
			Options{}, `
A Firm  {2} count of B  B Ship     {1} cargo (t)
Astra                2  Tern                 900
Astra                2  Skua                 -40
borea                1  Ship 7001         (null)

3 pairs, 4 links
`},
		"null, empty text and the word null differ": {
			"(A:Firm) {1: note}",
			Options{}, `
A Firm  {1} note
Astra   ""
borea   (null)
Cirrus  "(null)"
`},
		"an unmatched optional part is blank": {
			"(A:Firm) O -owns-> (B:Ship) {1: cargo > 0}",
			Options{}, `
A Firm  B Ship  {1} cargo (t)
Astra   Tern              900
borea                  (null)
Cirrus                 (null)
`},
		"parallel relationships are told apart under all": {
			"(A:Firm) -owns-> (B:Ship#s2)",
			Options{Listing: engine.Assignments}, `
A Firm  owns id  B Ship
Astra   o2       Skua
Astra   o3       Skua

2 links, 1 pair
`},
		"chosen columns": {
			"(A:Firm) -owns-> (B:Ship#s2)",
			Options{Query: sheet.Query{Chosen: map[string]bool{"A": false, "B id": true,
				"link 2 term.since date": true}}}, `
owns term.since         B Ship  B id
2002-01-01; 2005-01-01  Skua    s2

1 pair, 2 links
`},
		"each entity once, with all its tags": {
			"(A:Firm#f2) -trades- (B:Firm)",
			Options{Listing: engine.Entities}, `
tags  name    type  note
A B   borea   Firm  (null)
B     Astra   Firm  ""
B     Cirrus  Firm  "(null)"
`},
		"relationships": {
			"(A:Ship#s1) <-owns- (B)",
			Options{Listing: engine.Links}, `
link  from     type  to    term.since  term.till
A-B   Astra    owns  Tern  2001-01-01  (null)
A-B   unknown  owns  Tern  (null)      (null)
`},
		"paths": {
			"(A:Ship#s2) path(≤ 3) (B:Ship#7001)",
			Options{Listing: engine.Links}, `
link  from  steps    to         length
A-B   Skua  (below)  Ship 7001       3
    Skua
      <-owns- Astra  (term: 2002-01-01 .. 2003-01-01)
      -trades- borea
      -owns-> Ship 7001
A-B   Skua  (below)  Ship 7001       3
    Skua
      <-owns- Astra  (term: 2005-01-01 .. null)
      -trades- borea
      -owns-> Ship 7001
`},
		"short paths": {
			"(A:Ship#s1) path(= 1) (B:Firm)",
			Options{Listing: engine.Links}, `
link  from  steps                               to     length
A-B   Tern  <-owns (term: 2001-01-01 .. null)-  Astra       1
`},
		"a number alone": {
			"start[A3{2} sum ${1}] (~A:Ship) {1: cargo}",
			Options{}, `
{2} sum cargo (t)
              860
`},
		"numbers in groups": {
			"start[A1{2} per ${1} of A] (~A:Ship) {1: hull}",
			Options{Query: sheet.Query{Sort: "{2}"}}, `
{1} hull  {2} count of A
oak                    1
steel                  2
`},
		"totals have a row for each group": {
			"(A:Firm) -owns->[A1{2} per left of right] (B:Ship)",
			Options{Listing: engine.Totals}, `
A Firm  {2} count of B
Astra                2
borea                1
`},
		"totals say whose value they are per": {
			"(A:Firm) -owns->[A1{2} per ${1} of right] (B:Ship) {1: hull}",
			Options{Listing: engine.Totals, Query: sheet.Query{Sort: "{2}"}}, `
{1} hull of B  {2} count of B
oak                         1
steel                       2
`},
		"a value that is the same in every row comes last": {
			"(A:Ship) all({1: hull = oak} | <-owns- (B:Firm))",
			Options{}, `
A Ship  B Firm  {1} hull
Skua    Astra   oak

1 pair, 2 links
`},
		"names sort whatever their case": {
			"(A:Firm)",
			Options{Query: sheet.Query{Sort: "A", Descending: true}}, `
A Firm  A note
Cirrus  "(null)"
borea   (null)
Astra   ""
`},
	} {
		t.Run(name, func(t *testing.T) {
			c.options.Format = "table"
			sameText(t, exported(t, ask.Graph(t, harbour.Graph(), c.pattern), c.options), c.want)
		})
	}
}
