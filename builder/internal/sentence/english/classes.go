package english

import "striate/internal/lang/words"

// Classes of words that say what sort of thing a type, a link or a property is.
var (
	// People are nouns for human beings.
	People = NewSet(`person individual human man woman child user customer client employee officer suspect witness
		victim author actor director member owner patient doctor student teacher player passenger driver agent
		character`)
	// Anything are nouns that say nothing of a type.
	Anything = NewSet("entity node thing vertex")
	// Places are nouns for where something is.
	Places = NewSet(`place location address street postcode zip district area neighbourhood town city county state
		province region country nation kingdom continent jurisdiction site iso`)
	// Whereabouts are the words of links that put one thing in another.
	Whereabouts = NewSet("locate part live reside residence occur happen base situate home headquarter contain")
	// Belonging are the roles that one has "in" something.
	Belonging = NewSet("member subject citizen belong")
	// Holding are the words of links to what somebody has and uses.
	Holding = NewSet("own hold use possess owner holder")
	// Flows are things that go from one entity to another, and the verbs for sending them.
	Flows = NewSet(`call text sms email mail message letter payment pay transfer wire transaction remittance donation
		donate loan lend shipment ship delivery deliver order send route flight fly road trip voyage link edge
		connection interaction`)
	// Journeys are the flows that an entity is said to have when they leave it.
	Journeys = NewSet("route flight fly road trip voyage")
	// Ties are nouns for a link of any kind.
	Ties = NewSet("link edge connection relationship relation tie")
	// Roles are what one entity is to another, beside nouns in -er, -or and -ee.
	Roles = NewSet(`friend acquaintance associate colleague contact relative family sibling spouse parent child
		offspring boss subordinate subsidiary subject citizen resident participant party recipient beneficiary
		destination origin source target address home interest reply student cousin ally enemy rival`)
	// Senders and Receivers name the two ends of a flow, in the names of links and properties.
	Senders   = NewSet("from source origin originator sender payer caller remitter debtor shipper make send")
	Receivers = NewSet(`to target destination beneficiary recipient receiver payee callee called creditor consignee
		receive`)
	// Amounts are what a flow carries.
	Amounts = NewSet("amount value sum price cost")
	// Moments are names for a time that do not say what it is the time of.
	Moments = NewSet("date time timestamp datetime when year day")
	// Classes are names for the property that says what sort of thing something is.
	Classes = NewSet("type kind category class gender sex rank role occupation profession position make brand species")
	// Labels are names for what something is called.
	Labels = NewSet("name label title surname")
	// Beginnings are verbs for the start of a link that lasts.
	Beginnings = NewSet("join acquire buy become start begin")
	// Ends name the two times of something that lasts.
	Ends = NewSet("start end")
	// Qualifiers make the name of a link say less than the rest of it does: a former owner is no owner.
	Qualifiers = NewSet("former previous past ex non not no alleged possible proposed")
	// Padding is what the name of a link can do without.
	Padding = NewSet("is was are has have a an the rel relation relationship entity")
)

// function holds the words of the grammar itself, which are never taken for a slip or an abbreviation.
var function = words.Set(`
	a about above across after all along also am among an and another any anybody anyone anything are
	as at average avoid avoiding back be been before being below between both but by can common contain containing
	contains could count did different do does during each either else end ending ends equal equals ever every
	everybody everyone exactly except excluding few fewer fewest find for from get give greater had has have having he
	her here him his how i if in into is it its itself least less list many max me mean min more most much near neither
	never no nobody none nor not nothing number of on once one ones only onto or other others out outside over own per
	same she show since so some somebody someone something start starting starts such sum than that the their them
	themselves then there these they this those through times to top total twice under until up us via was we were what
	when where which while who whom whose with within without yet 's , ; ( ) = < > <= >= != <> ≥ ≤ ≠ % $ € £ ..`)

// IsFunction reports whether a word belongs to the grammar.
func IsFunction(word string) bool { return function[word] }
