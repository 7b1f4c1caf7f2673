package words

import (
	"strings"

	"striate/schema"
)

// LinkNoun is what one relationship of a type is counted as: "transfer" if its name is such a noun, or else "link".
func LinkNoun(t *schema.RelationshipType) string {
	noun := onLastWord(LinkName(t), singular)
	if parts := strings.Fields(noun); len(parts) > 0 && parts[0] != "has" && flows[parts[len(parts)-1]] {
		return noun
	}
	return "link"
}
