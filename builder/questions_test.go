package builder_test

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"striate/internal/testkit"
)

// askedBy gives the pattern for each question of docs/questions.md.
var askedBy = map[string]string{
	"Which dragons has Maren Holloway owned?": "" +
		`(A:Person#12345678 "Maren Holloway") -owns-> (B:Dragon)`,
	"Who has owned at least five white horses?": "" +
		`(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}`,
	"Which black horses weigh over 500 Kg?": `(A:Horse) all({1: color = black} | {2: weight > 500})`,
	"Who has never owned a horse?":          `(A:Person) X -owns-> (B:Horse)`,
	"Which women have joined the Masons?": "" +
		`(A:Person) all({1: gender = female} | -member-> (B:Guild#22345670 "Masons"))`,
	"Who has joined more than three guilds?": "" +
		`(A:Person) -member->[A1{1} per left of right > 3] (B:Guild)`,
	"Which dragon froze which for over an hour?": "" +
		`(A:Dragon) -freezes->[{1: tf.duration > 1h}] (B:Dragon)`,
	"Which five dragons have frozen the most others?": "" +
		`(A:Dragon) -freezes->[A1{1} per left of right; M3 top 5 left by {1}] (B:Dragon)`,
	"Who are the friends of Maren Holloway's friends?": "" +
		`(A:Person#12345678 "Maren Holloway") -friend- (B:Person) -friend- (C:Person) where C≠A`,
	"Which guilds are within three links of Corwin Quill?": "" +
		`(A:Person#12345685 "Corwin Quill") path(≤ 3) (B:Guild)`,
	"How is Maren Holloway connected to Jasper Crake?": "" +
		`(A:Person#12345678 "Maren Holloway") path(shortest) (B:Person#12345681 "Jasper Crake")`,
	"Whose horses weigh over 3,000 Kg in all?": "" +
		`(A:Person) -owns->[A3{2} per left sum {1} > 3000] (B:Horse) {1: weight}`,
	"How many horses are there of each colour?": `start[A1{2} per ${1} of A] (A:Horse) {1: color}`,
	"Which dragons have fired at each other?":   `(A:Dragon) -fires-> (B:Dragon) -fires-> (A:Dragon)`,
	"Who was born before 950 and is still alive?": "" +
		`(A:Person) all({1: birthDate < 0950-01-01} | {2: deathDate is null})`,
	"Who owns a dragon, and in which guilds are they, if any?": "" +
		`(A:Person) all(-owns-> (B:Dragon) | O -member-> (C:Guild))`,
	"Who acquired a horse in 1011?": "" +
		`(A:Person) -owns->[{1: df.since ∈ [1011-01-01 .. 1011-12-31]}] (B:Horse)`,
	"Who are the ten tallest people?": `start[M3 top 10 A by {1}] (A:Person) {1: height}`,
	"Which friends share a surname?": "" +
		`(A:Person) all(-friend- (B:Person) {2: name.last = {1}} | {1: name.last})`,
	"In which kingdoms are the owners of gold dragons?": "" +
		`(A:Dragon) all({1: color = gold} | <-owns- (B:Person) -subject-> (C:Kingdom))`,
}

func TestEverydayQuestionsTakeAQuarterOfCyphersKeys(t *testing.T) {
	page := string(read(t, filepath.Join(testkit.Root(t), "docs", "questions.md")))
	rowForm := regexp.MustCompile("(?m)^\\| (.+?) \\| `(.+?)` \\| (\\d+) \\| `(.+?)` \\| (\\d+) \\|$")
	rows := rowForm.FindAllStringSubmatch(page, -1)
	if len(rows) != 20 {
		t.Fatalf("the page has %d questions", len(rows))
	}
	var shares []float64
	for _, row := range rows {
		keys, cypher := utf8.RuneCountInString(row[2]), utf8.RuneCountInString(row[4])
		shares = append(shares, float64(keys)/float64(cypher))
		t.Run(row[1], func(t *testing.T) {
			if row[3] != strconv.Itoa(keys) || row[5] != strconv.Itoa(cypher) {
				t.Errorf("the counts are %d and %d", keys, cypher)
			}
			u := opening(t, "", 0).keys(row[2])
			u.has(askedBy[row[1]])
			if u.rows() == 0 {
				t.Error("the demo graph has no answer to it")
			}
		})
	}
	slices.Sort(shares)
	median := (shares[9] + shares[10]) / 2
	if stated := fmt.Sprintf("**%v%%**", math.Round(100*median)); median > 0.25 || !strings.Contains(page, stated) {
		t.Errorf("the median is %.3f; it must be at most a quarter, and the page must say %s", median, stated)
	}
}
