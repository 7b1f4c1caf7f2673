package demo

import "striate/schema"

// The entity types.
const (
	Person = iota + 1
	Dragon
	Horse
	Guild
	Kingdom
	Landmark
	City
)

// The relationship types.
const (
	Owns = iota + 1
	Fires
	Freezes
	Offspring
	Friend
	Member
	Subject
	Spotted
)

const (
	female = iota + 1
	male
	otherGender
)

const (
	black = iota + 1
	white
	red
	blue
	gold
	silver
)

// dragons returns the schema of Lior Kogan's V1 paper, with its spatial extension.
func dragons() *schema.Schema {
	text, date, datetime, location := schema.StringType, schema.DateType, schema.DateTimeType, schema.LocationType
	gender := categorical("gender", "female", "male", "other")
	color := categorical("color", "black", "white", "red", "blue", "gold", "silver")
	dateFrame := composite("dateframe", date, "since", "till")
	timeFrame := composite("datetimeframe", datetime, "since", "till")
	personName := composite("personName", text, "first", "last")
	name, place := property(1, "name", text), property(2, "loc", location)
	return &schema.Schema{
		Name:      "Dragons",
		Version:   "1",
		DataTypes: []*schema.Type{gender, color, dateFrame, timeFrame, personName},
		EntityTypes: []*schema.EntityType{
			entity(Person, "Person", property(1, "name", personName), property(3, "gender", gender),
				property(4, "birthDate", date), property(5, "deathDate", date), measure(6, "height", "cm"),
				property(7, "nicknames", schema.Of(schema.Set, text)),
				property(8, "names", schema.Of(schema.Set, personName))),
			entity(Dragon, "Dragon", name, property(2, "color", color)),
			entity(Horse, "Horse", name, property(2, "color", color), measure(3, "weight", "Kg")),
			entity(Guild, "Guild", name),
			entity(Kingdom, "Kingdom", name),
			entity(Landmark, "Landmark", name, place),
			entity(City, "City", name, place),
		},
		RelationshipTypes: []*schema.RelationshipType{
			link(Owns, "owns", "owns", pairs([]int{Person, Guild}, Dragon, Horse), property(1, "df", dateFrame)),
			link(Fires, "fires", "fires at", pairs([]int{Dragon}, Dragon), property(1, "time", datetime)),
			link(Freezes, "freezes", "freezes", pairs([]int{Dragon}, Dragon), property(1, "tf", timeFrame)),
			link(Offspring, "offspring", "offspring of", pairs([]int{Person}, Person)),
			link(Friend, "friend", "friend of", pairs([]int{Person}, Person), property(1, "since", date)),
			link(Member, "member", "member of", pairs([]int{Person}, Guild), property(1, "df", dateFrame)),
			link(Subject, "subject", "subject of", pairs([]int{Person}, Kingdom)),
			link(Spotted, "spotted", "spotted", pairs([]int{Person, schema.NullEntity}, Dragon),
				property(1, "time", datetime), place),
		},
	}
}

func categorical(name string, values ...string) *schema.Type {
	t := &schema.Type{Kind: schema.Categorical, Name: name}
	for i, value := range values {
		t.Categories = append(t.Categories, schema.Category{Val: i + 1, Display: value})
	}
	return t
}

func composite(name string, of *schema.Type, first, second string) *schema.Type {
	return &schema.Type{
		Kind: schema.Composite, Name: name, Fields: []schema.Property{property(1, first, of), property(2, second, of)},
	}
}

func property(number int, name string, t *schema.Type) schema.Property {
	return schema.Property{Number: number, Name: name, Display: name, Type: t}
}

func measure(number int, name, units string) schema.Property {
	p := property(number, name, schema.IntType)
	p.Units = units
	return p
}

func entity(number int, name string, properties ...schema.Property) *schema.EntityType {
	return &schema.EntityType{
		Number: number, Name: name, Display: name, Properties: properties, DisplayFormat: []string{"%1"},
	}
}

func link(
	number int, name, display string, pairs []schema.Pair, properties ...schema.Property,
) *schema.RelationshipType {
	return &schema.RelationshipType{
		Number: number, Name: name, Display: display, Directional: number != Friend, Pairs: pairs,
		Properties: properties,
	}
}

func pairs(sources []int, targets ...int) (all []schema.Pair) {
	for _, from := range sources {
		for _, to := range targets {
			all = append(all, schema.Pair{From: from, To: to})
		}
	}
	return all
}
