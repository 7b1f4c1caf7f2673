package entities

import (
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/valuetext"
	"striate/internal/load/infer"
	"striate/internal/resolve/names"
	"striate/schema"
)

// Role is what a property or a column of a list holds, going by its name.
type Role uint8

// The roles. Those from Name to Family are names or their parts.
const (
	Other Role = iota
	Name
	Alias
	Given
	Middle
	Family
	Birth
	Country
	Kind
)

// IsName reports whether the role is that of a name or of a part of one.
func (r Role) IsName() bool { return Name <= r && r <= Family }

func wordList(text string) func(...string) bool {
	list := strings.Fields(text)
	return func(words ...string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return slices.Contains(list, w) })
	}
}

var (
	ofPeople = wordList("person persons people individual individuals human employee employees patient patients " +
		"citizen citizens author authors passenger passengers")
	ofThings = wordList("company companies organization organizations organisation organisations org firm firms " +
		"business bank banks vessel vessels ship ships airplane aircraft corporation")
	ofParties = wordList("entity party customer client subject suspect target supplier vendor counterparty " +
		"full whole complete legal display primary registered official english latin en list listed")
	saysName  = wordList("name names")
	saysAlias = wordList("alias aliases aka akas")
	saysOther = wordList("other alt alternate alternative previous former original weak trading trade " +
		"native local short")
	saysBirth = wordList("birth born dob birthdate birthday dateofbirth birthyear yob")
	saysDate  = wordList("date year of on day")

	parts = map[string]Role{
		"first": Given, "given": Given, "fore": Given, "christian": Given, "middle": Middle, "patronymic": Middle,
		"last": Family, "family": Family, "sur": Family, "maiden": Family,
	}
)

// RoleOf reads the name of a property of some type, or a heading.
func RoleOf(label, typeName string) Role {
	var all []string
	for _, w := range infer.Words(label) {
		if stem, ok := strings.CutSuffix(strings.TrimSuffix(w, "s"), "name"); ok && stem != "" {
			all = append(all, stem, "name")
		} else {
			all = append(all, w)
		}
	}
	isOther := saysOther(all...)
	rest := slices.DeleteFunc(slices.Clone(all), func(w string) bool {
		return saysName(w) || saysOther(w) || ofParties(w) || ofPeople(w) || ofThings(w) ||
			strings.EqualFold(w, typeName)
	})
	only := strings.Join(rest, " ")
	switch {
	case saysAlias(only), only == "" && saysName(all...) && isOther:
		return Alias
	case only == "" && saysName(all...), only == "query", only == "caption":
		return Name
	case parts[only] != Other && (saysName(all...) || only == "patronymic" || only == "given"):
		return parts[only]
	case saysBirth(rest...) && !slices.ContainsFunc(rest, func(w string) bool { return !saysBirth(w) && !saysDate(w) }):
		return Birth
	case wordList("country countries nationality citizenship jurisdiction")(rest...):
		return Country
	case wordList("type kind schema")(only):
		return Kind
	}
	return Other
}

// KindOf says whether a type's name is one for people, or for firms and ships.
func KindOf(typeName string) names.Kind {
	switch words := infer.Words(typeName); {
	case ofPeople(words...) == ofThings(words...):
		return names.Unknown
	case ofPeople(words...):
		return names.Person
	}
	return names.Thing
}

// AppendTexts appends an entity's value of the field as text, or each item of a collection.
func (f *Field) AppendTexts(texts []string, e *engine.Entity) []string {
	return appendTexts(texts, f.Type, f.Value(e))
}

func appendTexts(texts []string, t *schema.Type, v schema.Value) []string {
	switch {
	case v.IsNull():
		return texts
	case v.Kind() == schema.String:
		return append(texts, v.Text())
	case v.Kind().IsCollection():
		for _, item := range v.Items() {
			texts = appendTexts(texts, t.Elem, item)
		}
		return texts
	case v.Kind() == schema.Composite:
		var parts []string
		for i, part := range v.Items() {
			parts = appendTexts(parts, t.Fields[i].Type, part)
		}
		return append(texts, strings.Join(parts, " "))
	}
	return append(texts, valuetext.Spell(t, v))
}

// Texts is what an entity or a row of a list has for each role.
type Texts [Kind + 1][]string

// Read replaces the texts with those of an entity.
func (t *Texts) Read(e *engine.Entity, fields []Field) {
	for role := range t {
		t[role] = t[role][:0]
	}
	for i := range fields {
		t[fields[i].Role] = fields[i].AppendTexts(t[fields[i].Role], e)
	}
}

// AppendNames appends each whole name that the texts give, once, and the main one first. Beside a surname, a plain
// "name" that lacks it is a given name.
func (t *Texts) AppendNames(all []string) []string {
	const mostSpellings = 4
	add := func(text string) {
		for _, name := range names.Aliases(strings.TrimSpace(text)) {
			if name != "" && !slices.Contains(all, name) {
				all = append(all, name)
			}
		}
	}
	given, whole := t[Given], t[Name]
	if len(given) == 0 && len(whole) > 0 && len(t[Family]) > 0 &&
		!strings.Contains(strings.ToLower(whole[0]), strings.ToLower(t[Family][0])) {
		given, whole = whole, nil
	}
	for _, name := range whole {
		add(name)
	}
	if len(given) > 0 && len(t[Family]) > 0 || len(whole) == 0 {
		for _, first := range orBlank(given, mostSpellings) {
			for _, last := range orBlank(t[Family], mostSpellings) {
				if len(t[Middle]) > 0 {
					last = t[Middle][0] + " " + last
				}
				add(first + " " + last)
			}
		}
	}
	for _, name := range t[Alias] {
		add(name)
	}
	return all
}

func orBlank(texts []string, most int) []string {
	if len(texts) == 0 {
		return []string{""}
	}
	return texts[:min(len(texts), most)]
}

// NameOf returns what to call an entity, given the names that its properties make.
func NameOf(e *engine.Entity, made []string) string {
	if e.Name == e.ID && len(made) > 0 {
		return made[0]
	}
	return e.Name
}
