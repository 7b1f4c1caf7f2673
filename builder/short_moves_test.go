package builder_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
)

// tradeFiles has values one link away, links to several types, payments, and values that share a word.
var tradeFiles = map[string]string{
	"ports.csv": `id:ID,:LABEL,code,town,berths:int
p1,Port,OSL,Oslo,4
p2,Port,KIE,Kiel,2
p3,Port,ACO,A Coruña,3
p4,Port,RIG,Fort Atlantic,1
`,
	"seas.csv":   "id:ID,:LABEL,area\ns1,Sea,Baltic\ns2,Sea,Atlantic\n",
	"firms.csv":  "id:ID,:LABEL,name,trade\nf1,Firm,Alfa,raw timber\nf2,Firm,Beta,sawn timber\nf3,Firm,Gamma,ore\n",
	"donors.csv": "id:ID,:LABEL,name\nd1,Donor,Ann\n",
	"routes.csv": `:START_ID,:END_ID,:TYPE,dist:int
p1,p2,route,600
p2,p1,route,600
p2,p3,route,1700
p4,p1,route,900
`,
	"borders.csv": ":START_ID,:END_ID,:TYPE\ns1,p1,borders\ns1,p2,borders\ns2,p3,borders\ns1,p4,borders\n",
	"payments.csv": `:START_ID,:END_ID,:TYPE,amount:float,day:date
f1,f2,payment,500,2015-03-01
f1,f2,payment,3000,2016-03-01
f2,f3,payment,800,2016-04-01
f2,f1,payment,900,2016-05-01
d1,f3,payment,10,2015-01-01
`,
}

func tradeGraph(t *testing.T) *graph.Graph {
	t.Helper()
	return graphOf(t, tradeFiles)
}

func graphOf(t *testing.T, files map[string]string) *graph.Graph {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		must.Do(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	g, _, err := load.Open(t.Context(), []string{dir}, load.Options{})
	return must.Get(g, err)
}

// enter types each line as `striate build` does. It stops at one that is not taken, and returns why.
func (u *user) enter(keys string) (refusal string) {
	u.Helper()
	for text := range strings.SplitSeq(keys, "⏎") {
		listing := u.search(text)
		if len(listing.Offers) == 0 || listing.Unclear {
			return text + ": " + listing.Note
		}
		u.take(listing.Offers[0])
	}
	return ""
}

func TestAShortMoveMeansWhatWasTyped(t *testing.T) {
	g := tradeGraph(t)
	for keys, want := range map[string]string{
		"port⏎route OSL or ACO":                     "p2 p4",
		"port⏎no route KIE or ACO":                  "p3 p4",
		"port⏎not route KIE⏎or route ACO":           "p2 p3 p4",
		"port⏎more than 1 routes":                   "p2",
		"port⏎route⏎>1000":                          "p2",
		"firm⏎sent or received":                     "f1 f2 f3",
		"port⏎oslo or kiel":                         "p1 p2",
		"port⏎code OSL, 'XXX'":                      "p1",
		"port⏎!OSL":                                 "p2 p3 p4",
		"port⏎berths 3+":                            "p1 p3",
		"port⏎berths max 2":                         "p2 p4",
		"port⏎route⏎2 or more":                      "p2",
		"port⏎route⏎dist 900":                       "p4",
		"port⏎route⏎back":                           "p1 p2",
		"port⏎route⏎no route back":                  "p2 p4",
		"port⏎route⏎A Coruña":                       "p2",
		"port⏎route⏎b KIE":                          "p1",
		"port⏎route⏎A atlantic":                     "",
		"port⏎no outgoing":                          "p3",
		"port⏎baltic⏎A route⏎atlantic":              "p2",
		"port⏎atlantic":                             "p3",
		"donor⏎nothing sent":                        "",
		"firm⏎nothing sent":                         "f3",
		"firm⏎sent":                                 "f1 f2",
		"firm⏎never sent":                           "f3",
		"firm⏎not received":                         "",
		"firm⏎received⏎donor":                       "f3",
		"firm⏎received⏎not donor⏎<600":              "f2",
		"firm⏎received⏎>=2":                         "f3",
		"firm⏎paid beta":                            "f1",
		"firm⏎paid by beta":                         "f1 f3",
		"firm⏎received by gamma":                    "f2",
		"firm⏎received from ann":                    "f3",
		"firm⏎payment⏎A received⏎>1000":             "f2",
		"firm⏎payment⏎not 2016":                     "f1",
		"firm⏎payment⏎>=2 times each":               "f1",
		"firm⏎payment⏎>=2 to the same firm":         "f1",
		"firm⏎payment⏎sum amount > 1k to each firm": "f1",
		"firm⏎received⏎A sent⏎after":                "f2",
		"firm⏎payment⏎sum amount per year > 1k":     "f1 f2",
		"firm⏎payment⏎>=2 times per A, year":        "f2",
		"firm⏎from ann":                             "f3",
		"firm⏎to gamma":                             "f2",
		"port⏎berths / 2. > 1.6":                    "p1",
		"firm⏎paid gamma⏎or beta":                   "f1 f2",
	} {
		t.Run(keys, func(t *testing.T) {
			u := newUser(t, g)
			if refusal := u.enter(keys); refusal != "" {
				t.Fatal(refusal)
			}
			if got := u.answerOf("A"); got != want {
				t.Errorf("%s gives %q, want %q", u, got, want)
			}
		})
	}
}

func TestAShortMoveInDoubtIsNotTaken(t *testing.T) {
	g := tradeGraph(t)
	for keys, want := range map[string]string{
		"port⏎OSL or XXX":                        `no code is "XXX"`,
		"port⏎id p1, p9":                         `"p9"`,
		"port⏎routes > 1":                        "a count or a value",
		"port⏎>50":                               "a count or a value",
		"port⏎not route KIE⏎or ACO":              `the "not" would not hold`,
		"port⏎OSL⏎KIE":                           "nothing can match",
		"port⏎berths > 3⏎berths < 2":             "nothing can match",
		"firm⏎payment⏎2015⏎2016":                 "nothing can match",
		"firm⏎payment⏎2015 or 2016":              "may be years",
		"firm⏎payment⏎1/3/2015":                  "the day or the month",
		"firm⏎payment⏎sum amount per trade":      "B.trade or A.trade",
		"port⏎contains os":                       `"code" or for "town"`,
		"firm⏎timber":                            "several values",
		"port⏎baltic⏎A route⏎baltic or atlantic": "start the line with B",
		"firm⏎to alf":                            `"alf" is only part of a name`,
		"who owns Alfa":                          "links are borders, payment and route",
		"donors with a route to Alfa":            "links are route (port to port), borders",
		"who steers Alfa":                        "links are borders, payment and route",
		"donor⏎received":                         "no payment leads to A",
		"donor⏎payment⏎A not received":           "no payment leads to A",
	} {
		t.Run(keys, func(t *testing.T) {
			u := newUser(t, g)
			if got := u.enter(keys); !strings.Contains(got, want) {
				t.Errorf("built %s with the refusal %q, want %q", u, got, want)
			}
		})
	}
}

func TestANameIsTheIdWhereThereIsNoOther(t *testing.T) {
	g := graphOf(t, map[string]string{
		"banks.csv": ":ID,:LABEL,town\nNord Credit,Bank,Oslo\nSud Bank,Bank,Rome\n",
		"ports.csv": ":ID,:LABEL,code\np1,Port,OSL\n",
	})
	for _, keys := range []string{
		"banks whose name contains credit", "banks whose name is nord credit", "bank⏎name starts with Nord",
	} {
		u := newUser(t, g)
		if refusal := u.enter(keys); refusal != "" || u.answerOf("A") != "Nord Credit" {
			t.Errorf("%s built %s with the refusal %q", keys, u, refusal)
		}
	}
	if u := newUser(t, g); u.enter("ports whose name contains p") == "" {
		t.Errorf("a port goes by its code, and yet this was built: %s", u)
	}
}

func TestTheLinesThatARefusalSuggestsAreRead(t *testing.T) {
	g := graphOf(t, map[string]string{
		"banks.csv": ":ID,:LABEL,land\na,Bank,Peru\nb,Bank,Chad\n",
		"wires.csv": ":START_ID,:END_ID,:TYPE,value_usd:float,target_land\na,b,transfer,5,Chad\n",
	})
	_, advice, _ := strings.Cut(newUser(t, g).enter("which land received the most"), "try ")
	if advice != `"total amount by land" or "banks by land"` {
		t.Fatalf("the advice is %q", advice)
	}
	for line := range strings.SplitSeq(advice, " or ") {
		if refusal := newUser(t, g).enter(strings.Trim(line, `"`)); refusal != "" {
			t.Error(refusal)
		}
	}
}

func TestAWholeValueALinkAwayBeatsTheStartOfOneHere(t *testing.T) {
	u := newUser(t, graphOf(t, map[string]string{
		"ports.csv":   "id:ID,:LABEL,code,town\np1,Port,BAL,Baltic Haven\np2,Port,KIE,Kiel\n",
		"seas.csv":    "id:ID,:LABEL,name,area\ns1,Sea,East,Baltic\n",
		"borders.csv": ":START_ID,:END_ID,:TYPE\ns1,p2,borders\n",
	}))
	if refusal := u.enter("port⏎baltic"); refusal != "" || u.answerOf("A") != "p2" {
		t.Errorf("built %s with the refusal %q", u, refusal)
	}
}

func TestABareNumberThatFitsSeveralPropertiesIsNotTaken(t *testing.T) {
	u := newUser(t, graphOf(t, map[string]string{
		"ports.csv":  "id:ID,:LABEL,quay:int\np1,Port,400\np2,Port,900\n",
		"routes.csv": ":START_ID,:END_ID,:TYPE,dist:int\np1,p2,route,300\np2,p1,route,800\n",
	}))
	if refusal := u.enter("port⏎route⏎>500"); !strings.Contains(refusal, `"quay" or for "route dist"`) {
		t.Errorf("built %s with the refusal %q", u, refusal)
	}
}

func TestToHaveCalledIsNotToHaveAPhone(t *testing.T) {
	u := newUser(t, graphOf(t, map[string]string{
		"people.csv": "id:ID,:LABEL,name\na,Person,Ann\nb,Person,Bob\n",
		"phones.csv": "id:ID,:LABEL\nt1,Phone\nt2,Phone\n",
		"calls.csv":  "id:ID,:LABEL\nc1,PhoneCall\n",
		"links.csv":  ":START_ID,:END_ID,:TYPE\na,t1,HAS_PHONE\nb,t2,HAS_PHONE\nc1,t1,CALLER\nc1,t2,CALLED\n",
	}))
	if refusal := u.enter("person⏎called"); refusal != "" || u.answerOf("A") != "a" {
		t.Errorf("built %s with the refusal %q", u, refusal)
	}
}

func TestARoundTripThatALoopCanMakeIsAChoice(t *testing.T) {
	u := newUser(t, graphOf(t, map[string]string{
		"ports.csv":  "id:ID,:LABEL\np1,Port\np2,Port\np3,Port\n",
		"routes.csv": ":START_ID,:END_ID,:TYPE\np1,p2,route\np2,p1,route\np3,p3,route\n",
	}))
	if refusal := u.enter("port⏎route⏎back⏎are different"); refusal != "" || u.answerOf("A") != "p1 p2" {
		t.Errorf("built %s with the refusal %q", u, refusal)
	}
}
