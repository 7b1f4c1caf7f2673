// Bench measures Striate beside DuckDB and LadybugDB, and prints Markdown tables. Run it from its own folder.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"time"
)

const (
	fullSize        = 10_000_000 // transfers
	leastSize       = 100_000
	memoryCap int64 = 6 << 30 // for each engine
)

// A bench is one invocation.
type bench struct {
	sections          []string
	questions         *regexp.Regexp
	modes             []mode
	links, runs       int
	seed, seeds       int // the first generated question, and how many
	limit, cliffLimit time.Duration
	onlyUs, explain   bool
	root, cache       string
	patterns, profile string

	out, log io.Writer
	built    bool
	failures []error
	stuck    map[string]bool // the questions on which Striate has run out of time
}

var sections = map[string]func(*bench) error{
	"data": (*bench).data, "import": (*bench).importing, "snapshot": (*bench).snapshot, "search": (*bench).search,
	"generated": (*bench).generated, "warm": (*bench).warm, "cold": (*bench).cold, "scaling": (*bench).scaling,
	"cliffs": (*bench).cliffs, "measures": (*bench).measuring, "matching": (*bench).matching,
	"cluster": (*bench).cluster,
}

func main() {
	b, err := newBench(os.Args[1:], os.Stdout, os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	if err := b.run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func newBench(args []string, out, log io.Writer) (*bench, error) {
	b := &bench{out: out, log: log, stuck: map[string]bool{}}
	userCache, _ := os.UserCacheDir() // without one, -cache is needed
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(log)
	chosen := flags.String("sections", "import,snapshot,search,generated,warm,cold,scaling,cliffs,measures,matching",
		"what to measure; data only generates the graphs and patterns")
	questions := flags.String("questions", "", "a `regexp` that picks questions, or the cliffs' patterns, by name")
	modes := flags.String("modes", "count,page,union", "what the warm section asks")
	flags.IntVar(&b.links, "links", fullSize, "the number of transfers; the other graphs scale with it")
	flags.IntVar(&b.seed, "seed", 1, "the seed of the first generated question")
	flags.IntVar(&b.seeds, "seeds", 100, "the number of generated questions")
	flags.IntVar(&b.runs, "runs", 7, "the most timed runs of each question")
	flags.DurationVar(&b.limit, "limit", 20*time.Second, "the time limit of a run; peers get a tenth of it for a page")
	flags.DurationVar(&b.cliffLimit, "cliff-limit", time.Second, "the time limit of a pattern in the cliffs section")
	flags.BoolVar(&b.onlyUs, "only-us", false, "run no peer")
	flags.BoolVar(&b.explain, "explain", false, "print Striate's plans")
	flags.StringVar(&b.cache, "cache", filepath.Join(userCache, "striate-bench"),
		"the `folder` that keeps the generated data")
	flags.StringVar(&b.patterns, "conformance", "../../shared/conformance",
		"the `folder` of the conformance suite, for the cliffs")
	flags.StringVar(&b.profile, "cpuprofile", "", "write a CPU profile of this process to a `file`")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	b.sections = strings.Split(*chosen, ",")
	for m := range strings.SplitSeq(*modes, ",") {
		b.modes = append(b.modes, mode(m))
	}
	var faults [3]error
	b.questions, faults[0] = regexp.Compile(*questions)
	b.root, faults[1] = os.Getwd()
	b.cache, faults[2] = filepath.Abs(b.cache)
	return b, errors.Join(append(faults[:], b.validate())...)
}

func (b *bench) validate() error {
	for _, name := range b.sections {
		if sections[name] == nil {
			return fmt.Errorf("there is no section %q", name)
		}
	}
	for _, m := range b.modes {
		if !slices.Contains([]mode{countMode, pageMode, unionMode}, m) {
			return fmt.Errorf("there is no mode %q", m)
		}
	}
	if b.links < leastSize || b.runs < 1 {
		return fmt.Errorf("-links is at least %d, and -runs at least 1", leastSize)
	}
	return nil
}

func (b *bench) run() error {
	if b.profile != "" {
		file, err := os.Create(b.profile)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	fmt.Fprintf(b.out, "%s on %s/%s, %d threads. Times are medians.\n", runtime.Version(), runtime.GOOS, runtime.GOARCH,
		runtime.GOMAXPROCS(0))
	for _, name := range b.sections {
		if err := sections[name](b); err != nil {
			b.failures = append(b.failures, fmt.Errorf("%s: %w", name, err))
		}
	}
	return errors.Join(b.failures...)
}
