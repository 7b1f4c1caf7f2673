package words

import (
	"testing"

	"striate/schema"
)

func TestALinkIsMutualByItsNameUnlessTheSchemaSays(t *testing.T) {
	link := func(name string) *schema.RelationshipType {
		return &schema.RelationshipType{Name: name, Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}}}
	}
	for name, want := range map[string]bool{
		"KNOWS": true, "knowsFromSchool": true, "friends": true, "is_friend_of": true, "FamilyMember": true,
		"Associate": true, "married to": true, "WORKS_WITH": true, "shares address with": true, "SAME_AS": true,
		"follows": false, "parent of": false, "friend request": false, "associate director": false, "member of": false,
		"knows of": false, "replaced with": false, "transfer": false, "has": false, "_": false,
	} {
		if got := IsMutual(link(name)); got != want {
			t.Errorf("%s: got %v", name, got)
		}
		said := link(name)
		said.Mutual = new(!want)
		if IsMutual(said) == want {
			t.Errorf("%s: the name outweighs the schema", name)
		}
	}
	across := link("partner")
	across.Pairs[0].To = 2
	if IsMutual(across) {
		t.Error("a link between two types is mutual")
	}
}
