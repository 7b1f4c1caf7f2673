package words

import "strings"

// verb is the forms of a verb that a link's name needs.
type verb struct{ base, past, participle string }

var irregularVerbs = parseVerbs(`
	bear/bore/borne beat/beat/beaten bring/brought/brought build/built/built buy/bought/bought catch/caught/caught
	choose/chose/chosen drive/drove/driven eat/ate/eaten feed/fed/fed fight/fought/fought find/found/found
	fly/flew/flown freeze/froze/frozen get/got/got give/gave/given go/went/gone hide/hid/hidden hit/hit/hit
	hold/held/held keep/kept/kept know/knew/known lead/led/led leave/left/left lend/lent/lent lose/lost/lost
	make/made/made meet/met/met oversee/oversaw/overseen pay/paid/paid read/read/read ride/rode/ridden run/ran/run
	see/saw/seen sell/sold/sold send/sent/sent sing/sang/sung speak/spoke/spoken steal/stole/stolen take/took/taken
	teach/taught/taught tell/told/told wear/wore/worn win/won/won write/wrote/written admit/admitted/admitted
	commit/committed/committed control/controlled/controlled occur/occurred/occurred prefer/preferred/preferred
	refer/referred/referred ship/shipped/shipped spot/spotted/spotted stop/stopped/stopped submit/submitted/submitted
	tag/tagged/tagged transfer/transferred/transferred travel/travelled/travelled`)

var (
	// regularVerbs are those whose base form is worked out from "-ed", or taken for a verb when it stands alone.
	regularVerbs = Set(`
		accuse approve arrest attend belong cause cite contain create direct employ follow fund include investigate
		issue kill like love manage mention operate own produce publish receive represent serve sign study supervise
		supply trust use visit work live depend`)
	// intransitives are active even in a name like OCCURRED_AT, where most participles are passive.
	intransitives = Set(`
		acted appeared arrived belonged contributed departed died donated fired flew graduated happened interacted
		invested landed lived moved occurred paid participated replied reported spoke stayed studied talked traded
		transferred travelled traveled voted went worked wrote`)
	prepositions = Set(`
		about after against as at before by for from in inside into near of on over since through till to under until
		via with within`)
	// adjectives take no article before a preposition: "is next to", not "is a next to".
	adjectives = Set("adjacent born close equal next present responsible same similar subordinate")
	// flows are things that go from one entity to another.
	flows = Set(`call connection donation edge email flight interaction link loan message order payment reference
		relation relationship road route shipment tie transaction transfer trip wire`)
	// roles are what one entity is to another, beside nouns in -er, -or and -ee.
	roles = Set(`
		account address associate beneficiary boss category child city colleague contact country destination entity
		friend home location origin parent phone recipient relative sibling source spouse subsidiary target`)
)

// IsPreposition reports whether a word is one, as the names of some properties are.
func IsPreposition(word string) bool { return prepositions[word] }

func parseVerbs(table string) []verb {
	var verbs []verb
	for entry := range strings.FieldsSeq(table) {
		forms := strings.Split(entry, "/")
		verbs = append(verbs, verb{forms[0], forms[1], forms[2]})
	}
	return verbs
}

// conjugate returns the forms of a verb from its base.
func conjugate(base string) verb {
	for _, v := range irregularVerbs {
		if v.base == base {
			return v
		}
	}
	past := strings.TrimSuffix(base, "e") + "ed"
	if endsInConsonantY(base) {
		past = base[:len(base)-1] + "ied"
	}
	return verb{base, past, past}
}

// fromPast recognises a past tense or a participle. The base is empty where spelling does not settle it.
func fromPast(word string) (verb, bool) {
	for _, v := range irregularVerbs {
		if word != v.base && (word == v.past || word == v.participle) {
			return v, true
		}
	}
	for base := range regularVerbs {
		if v := conjugate(base); v.past == word {
			return v, true
		}
	}
	return verb{past: word, participle: word}, len(word) > 4 && hasSuffix(word, "ed") && !hasSuffix(word, "eed")
}

// fromPresent recognises "owns", and "own" where it can only be a verb.
func fromPresent(word string) (verb, bool) {
	switch {
	case word == "goes":
		return conjugate("go"), true
	case regularVerbs[word] || word == "know":
		return conjugate(word), true
	case IsPlural(word) && hasSuffix(word, "s"):
		return conjugate(dropS(word)), true
	}
	return verb{}, false
}
