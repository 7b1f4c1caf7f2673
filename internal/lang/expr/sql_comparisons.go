package expr

import (
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/datatype"
	"striate/schema"
)

func equalSQL(c *sqlCall) string {
	if c.kind() < schema.Composite {
		return c.fill("$1 = $2")
	}
	return c.known(func(a, b string) string { return a + " IS NOT DISTINCT FROM " + b })
}

func memberSQL(c *sqlCall) string {
	v, among := c.args[0], c.args[1]
	switch {
	case v.Type.Kind >= schema.Composite:
		return c.known(func(v, among string) string { return timesSQL(among, v) + " > 0" })
	case len(present(among.Value.Items())) == 0:
		return sqlform.Call("contains", presentSQL(among.SQL), v.SQL)
	}
	var literals []string
	for _, item := range present(among.Value.Items()) {
		// A pasted list can be long, and a query's length is limited.
		switch item.Kind() {
		case schema.String:
			literals = append(literals, sqltext.Text(item.Text()))
		case schema.Int, schema.Categorical:
			literals = append(literals, strconv.FormatInt(item.Whole(), 10))
		default:
			literals = append(literals, sqltext.Literal(v.Type, item))
		}
	}
	return sqlform.In(v.SQL, literals...)
}

func withinSQL(c *sqlCall) string {
	return sqlform.Let(c.args[0].SQL, func(v string) string { return insideSQL(v, c.args[1]) },
		append(c.texts(), c.args[1].ends...)...)
}

func insideSQL(v string, interval Operand) string {
	if interval.ends == nil {
		return sqlform.Fill("(IF($2[3] % 2 = 0, $2[1] <= $1, $2[1] < $1) AND IF($2[3] < 2, $1 <= $2[2], $1 < $2[2]))",
			v, interval.SQL)
	}
	above, below := " >= ", " <= "
	if interval.open&schema.OpenLow != 0 {
		above = " > "
	}
	if interval.open&schema.OpenHigh != 0 {
		below = " < "
	}
	return sqlform.And(v+above+interval.ends[0], v+below+interval.ends[1])
}

func coversSQL(c *sqlCall) string {
	switch c.kind() {
	case schema.String:
		return c.fill("strpos($1, $2) > 0")
	case schema.Location:
		return coversLocationSQL(c)
	case schema.Interval:
		return c.fill("(IF($1[3] % 2 > $2[3] % 2, $1[1] < $2[1], $1[1] <= $2[1]) AND " +
			"IF($1[3] / 2 > $2[3] / 2, $2[2] < $1[2], $2[2] <= $1[2]))")
	case schema.List:
		return c.known(func(a, b string) string {
			return sqlform.Fill("any_match(sequence(1, cardinality($1) + 1), "+
				"#i -> slice($1, #i, cardinality($2)) IS NOT DISTINCT FROM $2)", a, b)
		})
	}
	return c.known(func(a, b string) string {
		hasEnough := func(item string) string { return timesSQL(a, item) + " >= " + timesSQL(b, item) }
		return sqlform.Call("all_match", b, sqlform.Lambda(hasEnough, a, b))
	})
}

func coversMoreSQL(c *sqlCall) string {
	return sqlform.And(coversSQL(c), "NOT ("+swappedSQL(coversSQL)(c)+")")
}

// affixSQL makes the lowering of "starts with", with both sides put through a template first.
func affixSQL(turn string) lowering {
	return func(c *sqlCall) string {
		if c.kind() == schema.String {
			return sqlform.Call("starts_with", sqlform.Fill(turn, c.args[0].SQL), sqlform.Fill(turn, c.args[1].SQL))
		}
		return c.known(func(list, wanted string) string {
			if datatype.Same(c.args[1].Type, c.elem()) {
				wanted = sqlform.Array(wanted)
			}
			return sqlform.Fill("slice($1, 1, cardinality($2)) IS NOT DISTINCT FROM $2",
				sqlform.Fill(turn, list), sqlform.Fill(turn, wanted))
		})
	}
}

// matchesSQL spells a regular expression anew, since Trino's dialect reads many of Go's differently.
func matchesSQL(c *sqlCall) string {
	parsed, err := syntax.Parse(c.args[1].Value.Text(), syntax.Perl)
	if c.args[1].Value.IsNull() || err != nil {
		return c.refuse("match a regular expression that is not a constant")
	}
	return sqlform.Call("regexp_like", c.args[0].SQL, sqltext.Text(`\A`+spellRegexp(parsed)+`\z`))
}

const wordCharacter = "[0-9A-Za-z_]"

var regexpSuffixes = map[syntax.Op]string{syntax.OpStar: "*", syntax.OpPlus: "+", syntax.OpQuest: "?"}

var regexpAtoms = map[syntax.Op]string{
	syntax.OpNoMatch: "(?!)", syntax.OpEmptyMatch: "(?:)", syntax.OpAnyCharNotNL: `[^\n]`, syntax.OpAnyChar: `[\s\S]`,
	syntax.OpBeginLine: `(?<![^\n])`, syntax.OpEndLine: `(?![^\n])`, syntax.OpBeginText: `\A`, syntax.OpEndText: `\z`,
	syntax.OpWordBoundary:   strings.ReplaceAll("(?:(?<=W)(?!W)|(?<!W)(?=W))", "W", wordCharacter),
	syntax.OpNoWordBoundary: strings.ReplaceAll("(?:(?<=W)(?=W)|(?<!W)(?!W))", "W", wordCharacter),
}

func spellRegexp(r *syntax.Regexp) string {
	var parts []string
	for _, sub := range r.Sub {
		parts = append(parts, spellRegexp(sub))
	}
	switch r.Op {
	case syntax.OpLiteral:
		for _, letter := range r.Rune {
			parts = append(parts, spellLetter(letter, r.Flags&syntax.FoldCase != 0))
		}
	case syntax.OpCharClass:
		return spellClass(r.Rune)
	case syntax.OpAlternate:
		return "(?:" + strings.Join(parts, "|") + ")"
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest:
		return "(?:" + parts[0] + ")" + regexpSuffixes[r.Op]
	case syntax.OpRepeat:
		return "(?:" + parts[0] + "){" + strconv.Itoa(r.Min) + "," + strings.TrimSuffix(strconv.Itoa(r.Max), "-1") + "}"
	}
	return regexpAtoms[r.Op] + strings.Join(parts, "")
}

func spellLetter(letter rune, anyCase bool) string {
	if anyCase && unicode.SimpleFold(letter) != letter {
		cases := string(letter)
		for other := unicode.SimpleFold(letter); other != letter; other = unicode.SimpleFold(other) {
			cases += string(other)
		}
		return "[" + cases + "]"
	}
	if strings.ContainsRune(`\.+*?()|[]{}^$&-`, letter) {
		return `\` + string(letter)
	}
	return string(letter)
}

// spellClass leaves out surrogates, which no text holds and no literal can.
func spellClass(ranges []rune) string {
	var class strings.Builder
	for i := 0; i < len(ranges); i += 2 {
		low, high := ranges[i], ranges[i+1]
		if utf16.IsSurrogate(low) {
			low = 0xE000
		}
		if utf16.IsSurrogate(high) {
			high = 0xD7FF
		}
		if low <= high {
			class.WriteString(spellLetter(low, false) + "-" + spellLetter(high, false))
		}
	}
	if class.Len() == 0 {
		return regexpAtoms[syntax.OpNoMatch]
	}
	return "[" + class.String() + "]"
}
