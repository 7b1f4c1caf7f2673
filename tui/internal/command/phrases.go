package command

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// plainWords are what people say for a command who do not know its name. Those before a semicolon mean it above all
// others. A filler among them counts in its favour.
var plainWords = map[Name]string{
	Undo:     "revert mistake oops",
	Readings: "interpretation assumption ambiguous meaning alternative",
	New:      "question query search start over reset fresh",
	Open:     "earlier work previous recent saved question query sample",
	Save:     "question query store",
	Rename:   "title",
	Parameters: "variable template placeholder argument input blank reuse rerun prompt " +
		"change another different other value",
	Notes: "notepad memo jot",
	Export: "download output print excel spreadsheet xlsx json graphml svg image save result row table " +
		"file picture chart",
	Snapshot: "subgraph subset slice portion part work offline local copy take cut out home laptop " +
		"smaller graph data",
	CopyPattern:  "paste share query",
	Case:         "investigation project dossier workspace matter overview open",
	KeepQuestion: "add save query monitor watch alert track standing",
	Verdict: "add write comment annotate annotation remark flag tag suspicious false positive " +
		"clear lead judge",
	Verdicts:   "list review my note comment annotation flagged marked confirmed dismissed",
	WhatIsNew:  "update since last time week yesterday difference diff compare latest recent alert result",
	PastRuns:   "history previous earlier",
	CaseReport: "write up summary briefing final finding investigation inquiry handover dossier",
	SaveCase:   "new create start begin investigation inquiry project",
	Sets: "list; my saved collection group shortlist watchlist union intersection overlap combine " +
		"compare both",
	KeepSet: "watchlist; save store remember bookmark create make add new list collection group shortlist " +
		"result selection suspect interest these those them people",
	Measures: "metric statistic analysis analyse analytics social important importance matters key player " +
		"central most rank score",
	Brokers:    "bridge middleman middlemen intermediary gatekeeper go-between bottleneck chokepoint",
	Clusters:   "detect detection group gang ring clique cell faction crew louvain leiden",
	Influence:  "influential powerful leader ringleader boss page rank most",
	MostLinked: "hub best well highly connected connection busiest popular",
	Islands:    "isolated disconnected separate unconnected connected",
	Schema: "data; what is in dataset graph model structure ontology overview contents kind field property " +
		"relationship available contain describe",
	About: "source provenance origin info information come from data dataset",
	Screen: "check look up lookup search vet fuzzy bulk batch compare against blacklist pep ofac kyc " +
		"screening spelling",
	Duplicates: "duplicated deduplicate deduplication resolve resolution identity double twice " +
		"identical similar alias record entry combine clean",
	Import: "file csv; load open read upload ingest add use own new another different switch connect data " +
		"dataset spreadsheet excel xlsx json parquet sqlite graphml table database db sql trino cluster " +
		"server warehouse remote",
	Remap:       "change fix edit wrong import setting type field header role date format table file join",
	Reload:      "refresh reread data file open again",
	RunAgain:    "rerun retry",
	FullScreen:  "maximise maximize bigger enlarge",
	FullResults: "table row bigger",
	LinkChart: "graph network; draw visualise visualize visualisation visualization visual diagram node web " +
		"explore expand neighbour neighbor relationship connection association result",
	Paths: "how route chain trail hop connected connection linked related between shortest trace follow " +
		"money flow",
	Timeline: "when time line over date chronology chronological sequence order event happened history " +
		"activity temporal calendar plot",
	Map:     "where place plot location located geography geographic geo geolocate spatial coordinate world gps",
	English: "explain describe mean meaning pattern query",
	Tour: "ask write question sentence plain english natural language word start begin learn guide " +
		"introduction walkthrough beginner getting demo take five step",
	Help: "shortcut keyboard hotkey manual command instruction",
	Quit: "close app",
}

// fillers are words that a phrase may have to spare.
var fillers = strings.Fields(`a all an and any anything are as at be bring by can display do does entities entity find
	for from get give go has have here how i in into is it let look make me my need now of on or our people person
	please put s see show some that the their them there these they things this those to two up us use view want was
	we were what which who whom with`)

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r)
	})
}

// stem cuts a word's ending, so that "changed", "changes" and "changing" are one.
func stem(word string) string {
	const shortest = 3
	for _, ending := range []string{"ies", "ing", "ed", "es", "s", "e", "y"} {
		if rest, cut := strings.CutSuffix(word, ending); cut && len(rest) >= shortest {
			return rest
		}
	}
	return word
}

// A word says more for a command the nearer it is to its name.
const (
	inHelp = 1 + iota
	inPlainWords
	inAliases
	inName
	foremost
)

// weights has, for each command, the stems of its words.
var weights = sync.OnceValue(func() map[Name]map[string]int {
	all := map[Name]map[string]int{}
	for _, c := range All {
		all[c.Name] = map[string]int{}
		plain := plainWords[c.Name]
		for weight, text := range []string{
			inHelp: c.help, inPlainWords: plain, inAliases: c.aliases, inName: string(c.Name),
			foremost: plain[:strings.Index(plain, ";")+1],
		} {
			for _, word := range wordsOf(text) {
				if weight == inPlainWords || !slices.Contains(fillers, word) {
					all[c.Name][stem(word)] = weight
				}
			}
		}
	}
	return all
})

// fit is how well a phrase describes a command. Fillers are neither known nor unknown.
type fit struct {
	Command
	known, unknown int // words
	weight, most   int // of all the known words, and of the weightiest
}

func (c Command) fit(phrase []string) fit {
	f := fit{Command: c}
	for _, word := range phrase {
		switch weight := weights()[c.Name][stem(word)]; {
		case slices.Contains(fillers, word):
			f.weight += weight
		case weight == 0:
			f.unknown++
		default:
			f.known, f.weight, f.most = f.known+1, f.weight+weight, max(f.most, weight)
		}
	}
	return f
}

// described returns the few commands that a phrase describes best, and whether they account for all of its words.
func described(offered []Command, text string) (best []Command, whole bool) {
	const few = 3
	var fits []fit
	phrase := wordsOf(text)
	for _, c := range offered {
		if f := c.fit(phrase); f.most > inHelp && f.known >= f.unknown {
			fits = append(fits, f)
		}
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Or(a.unknown-b.unknown, b.weight-a.weight) })
	for _, f := range fits[:min(len(fits), few)] {
		if f.unknown == fits[0].unknown {
			best = append(best, f.Command)
		}
	}
	return best, len(fits) > 0 && fits[0].unknown == 0
}
