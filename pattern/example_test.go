package pattern_test

import (
	"fmt"

	"striate/pattern"
	"striate/schema"
)

func Example() {
	people := &schema.Schema{Name: "Town", EntityTypes: []*schema.EntityType{{Number: 1, Name: "Person"}}}
	for _, eType := range []string{"Persen", "Person"} {
		p, err := pattern.Read([]byte(`{"elements": [
			{"elNum": 0, "type": "Start", "next": 1},
			{"elNum": 1, "type": "Typed", "eTag": "A", "eType": "` + eType + `"}
		]}`))
		if err != nil {
			panic(err)
		}
		checked := pattern.Check(p, people)
		if err := checked.Err(); err != nil {
			fmt.Println(err)
			continue
		}
		saved, _ := pattern.Decode(checked.Encode("everyone", "town"))
		fmt.Println(saved.Notes, "in", saved.Graph)
	}
	// Output:
	// element 1: the schema has no entity type "Persen"; did you mean "Person"?
	// everyone in town
}
