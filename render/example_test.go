package render_test

import (
	"fmt"
	"log"
	"strings"

	"striate/pattern"
	"striate/render"
	"striate/schema"
)

func Example() {
	s, err := schema.Read([]byte(`{"schema": "Bank",
		"entityTypes": [{"eType": 1, "DBeName": "Account"}],
		"relationshipTypes": [{"rType": 1, "DBrName": "wire", "directional": true,
			"ePairs": [{"eTypeA": 1, "eTypeB": 1}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	p, err := pattern.Read([]byte(`{"elements": [
		{"elNum": 0, "type": "Start", "next": 1},
		{"elNum": 1, "type": "Typed", "eTag": "A", "eType": 1, "next": 2},
		{"elNum": 2, "type": "Rel", "rType": 1, "dir": "O", "next": 3},
		{"elNum": 3, "type": "Typed", "eTag": "B", "eType": 1}]}`))
	if err != nil {
		log.Fatal(err)
	}
	checked := pattern.Check(p, s)
	diagram := render.Draw(checked, render.Options{Compact: true})
	fmt.Println(strings.Join(diagram.Paint(render.Plain), "\n"))
	fmt.Println(render.English(checked))
	// Output:
	// ◆─[A Account]─wire─▶[B Account]
	// Any account A that sent a wire to an account B.
}
