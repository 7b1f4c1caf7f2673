package schema_test

import (
	"fmt"
	"log"

	"striate/schema"
)

func Example() {
	s, err := schema.Read([]byte(`{"schema": "Bank", "entityTypes": [{"eType": 1, "DBeName": "Account", "properties": [
		{"pType": 1, "DBpName": "opened", "type": "date"},
		{"pType": 2, "DBpName": "holders", "type": "set(string)"}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	for _, property := range s.EntityNamed("account").Properties {
		fmt.Println(property.Label(), property.Type)
	}
	// Output:
	// opened date
	// holders set(string)
}
