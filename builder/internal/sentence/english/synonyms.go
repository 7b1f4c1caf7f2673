package english

import (
	"slices"
	"strings"
)

// Synonym is a word that may stand for another.
type Synonym struct {
	Stem     string
	Converse bool // it sees the link from its other end, as "receive" does "send"
}

// Thesaurus holds groups of words that mean the same, by their stems.
type Thesaurus map[string][]Synonym

// thesaurus reads one group a line. Words after a bar are converses of those before it. A word with a star is
// understood as the others, but a name that holds it means something narrower than they do.
func thesaurus(text string) Thesaurus {
	t := Thesaurus{}
	for line := range strings.Lines(text) {
		var group, names []Synonym
		converse := false
		for word := range strings.FieldsSeq(line) {
			if word == "|" {
				converse = true
				continue
			}
			member := Synonym{Stem(strings.TrimSuffix(word, "*")), converse}
			group = append(group, member)
			if !strings.HasSuffix(word, "*") {
				names = append(names, member)
			}
		}
		for _, name := range names {
			for _, other := range group {
				t[name.Stem] = append(t[name.Stem], Synonym{other.Stem, other.Converse != name.Converse})
			}
		}
	}
	return t
}

// TypeWords gives the other nouns for an entity type, by a word of its name.
var TypeWords = thesaurus(`
	person individual human
	company firm business corporation
	organization organisation org
	vehicle car* automobile
	phone telephone mobile* cellphone
	crime offence offense
	officer policeman cop
	location place address
	city town
	country nation
	customer client
	film movie
	ship vessel boat
	email mail
	postcode zipcode zip
	product item
	university college
	doctor physician
	employee worker staff`)

// LinkWords gives the other verbs and nouns for a relationship type, by a word of its name.
var LinkWords = thesaurus(`
	pay payment transfer wire remit remittance transaction | payee beneficiary
	donate donation donor give
	payment pay donate* donation* donor* give*
	lend loan | borrow
	own possess hold | belong
	member belong join*
	subject citizen
	employ hire | work employee
	manage supervise boss oversee | report subordinate
	parent | child offspring kid
	contain include | part locate
	locate base situate lie
	live reside resident address home
	locate live* reside* resident*
	occur happen commit*
	party involve participate participant commit*
	know acquaintance acquainted friend*
	family relative relate kin
	marry spouse
	create write author post* publish*
	call phone ring dial
	email mail
	route flight fly | destination
	ship shipment deliver delivery
	buy purchase
	see spot sight sighting observe
	study student attend
	reply answer respond response
	investigate handle*
	link connect connection edge tie interact interaction neighbour neighbor know*`)

// PropertyWords gives the other words for a property, by a word of its name.
var PropertyWords = thesaurus(`
	amount value worth sum*
	price cost
	salary wage income earn*
	weight weigh
	elevation altitude
	distance length*
	duration length* last*
	start begin
	end finish
	birth born birthdate birthday dateofbirth dob
	death die deathdate dateofdeath
	surname lastname familyname
	firstname forename givenname
	name label title
	gender sex
	colour color
	type kind category
	make brand manufacturer
	outcome result
	registration plate
	found establish incorporate
	postcode zipcode zip`)

// ValueWords gives the other words for a value.
var ValueWords = thesaurus(`
	female woman
	male man
	grey gray
	us usa unitedstates america*
	uk gb gbr unitedkingdom britain`)

var abbreviations = map[string]string{
	"no": "number", "num": "number", "nr": "number", "amt": "amount", "qty": "quantity", "dist": "distance",
	"elev": "elevation", "desc": "description", "reg": "registration", "lat": "latitude", "lon": "longitude",
	"lng": "longitude", "addr": "address", "ts": "timestamp", "pop": "population", "dept": "department",
	"acct": "account", "txn": "transaction", "tx": "transaction", "tel": "phone", "msg": "message",
}

// InFull spells out a common abbreviation in a name.
func InFull(word string) string {
	if full, ok := abbreviations[word]; ok {
		return full
	}
	return word
}

// IsKnown reports whether a word is in these tables, and so is no slip for another.
func IsKnown(word string) bool {
	stem := Stem(word)
	_, _, graded := Grade(word)
	return graded || IsFunction(word) ||
		slices.ContainsFunc([]Set{People, Places, Flows, Roles}, func(s Set) bool { return s[stem] }) ||
		len(TypeWords[stem])+len(LinkWords[stem])+len(PropertyWords[stem])+len(ValueWords[stem]) > 0
}
