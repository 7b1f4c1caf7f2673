package query_test

import (
	"context"
	"fmt"
	"log"

	"striate/query"
)

// People who own at least five white horses. The horses are latent, so each person is one row.
const herds = `{"elements": [
	{"elNum": 0, "type": "Start", "next": 1},
	{"elNum": 1, "type": "Typed", "eTag": "A", "eType": "Person", "next": 2},
	{"elNum": 2, "type": "Rel", "rType": "owns", "dir": "O", "next": 3, "chained": 5},
	{"elNum": 3, "type": "Typed", "eTag": "B", "eType": "Horse", "expLatent": true, "next": 4},
	{"elNum": 4, "type": "EExpr", "EAtag": 1, "expr": "color", "con": {"op": "=", "expr": "white"}},
	{"elNum": 5, "type": "A1", "EAtag": 2, "per": {"eTags": ["A"]}, "eTags": [["B"]], "con": {"op": ">=", "expr": "5"}}
]}`

func Example() {
	ctx := context.Background()
	g := query.Demo() // or query.Open(ctx, "calls.csv")
	defer g.Close()

	warnings, err := g.Check([]byte(herds))
	if err != nil {
		log.Panic(err)
	}
	answer, err := g.Match(ctx, []byte(herds))
	if err != nil {
		log.Panic(err)
	}
	count, err := answer.Count(ctx)
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(len(warnings), "warnings,", count, "matches")

	for page, err := range answer.Pages(ctx, 2) {
		if err != nil {
			log.Panic(err)
		}
		fmt.Println("a page of", len(page))
		for _, row := range page {
			fmt.Println(row["A"].EntityType, row["A"].Text, "owns", row["{2}"].Text)
		}
	}
	// Output:
	// 0 warnings, 3 matches
	// a page of 2
	// Person Maren Holloway owns 9
	// Person Osric Vane owns 7
	// a page of 1
	// Person Tamsin Pell owns 6
}
