package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"striate/bench/dataset"
	"striate/internal/store/graph"
)

// importing times striate import from CSV to a snapshot on disk, and each peer to a database on disk.
func (b *bench) importing() error {
	return using(b.bank(b.links))(func(s *suite) error {
		ours, err := b.ourImport(s, s.Imported)
		if err != nil {
			return err
		}
		rows := [][]string{{"engine", "ms", "peak MiB", "Striate's lead"},
			{"Striate", inMs(ours.elapsed), inMiB(ours.peak), ""}}
		parquetFiles, err := dataset.BankAsParquet(s.Dataset)
		if err != nil {
			return err
		}
		fromParquet, err := b.ourImport(s, parquetFiles)
		if err != nil {
			return err
		}
		rows = append(rows, []string{"Striate, from Parquet", inMs(fromParquet.elapsed), inMiB(fromParquet.peak), ""})
		folder, err := dataset.BankAsFolder(s.Dataset)
		if err != nil {
			return err
		}
		fromFolder, err := b.ourImport(s, []string{folder})
		if err != nil {
			return err
		}
		rows = append(rows,
			[]string{"Striate, with a schema.json", inMs(fromFolder.elapsed), inMiB(fromFolder.peak), ""})
		for _, kind := range []peerKind{ladybugDB, duckDB} {
			if b.onlyUs {
				break
			}
			theirs, err := b.loadPeer(kind, s.Dataset)
			if err != nil {
				return err
			}
			lead := times(float64(theirs.elapsed) / float64(ours.elapsed))
			rows = append(rows, []string{kind.name, inMs(theirs.elapsed), inMiB(theirs.peak), lead})
		}
		printTable(b.out, fmt.Sprintf("Import of %d transfers from CSV", b.links), rows)
		return nil
	})
}

// ourImport returns the median time and the highest peak of three imports, and checks what the last one made.
func (b *bench) ourImport(s *suite, files []string) (usage, error) {
	out := filepath.Join(s.Dir, "imported.striate")
	defer os.Remove(out)
	var elapsed []time.Duration
	var peak int64
	for range min(b.runs, 3) {
		_ = os.Remove(out) // there is none the first time
		_, used, err := b.command(time.Hour, s.Dir, append([]string{"import", "--out", out}, files...)...)
		if err != nil {
			return usage{}, fmt.Errorf("striate import: %w", err)
		}
		elapsed, peak = append(elapsed, used.elapsed), max(peak, used.peak)
	}
	imported, err := graph.Open(out)
	if err != nil {
		return usage{}, err
	}
	defer imported.Close()
	return usage{median(elapsed), peak}, sameTransfers(imported, s.graph)
}

func sameTransfers(got, want *graph.Graph) error {
	if got.EntityCount() != want.EntityCount() || got.RelCount() != want.RelCount() {
		return fmt.Errorf("the import has %d entities and %d links, not %d and %d", got.EntityCount(), got.RelCount(),
			want.EntityCount(), want.RelCount())
	}
	for _, p := range want.Schema.RelationshipTypes[0].Properties {
		values, wanted := got.RelColumn(got.RelType(0), p.Name), want.RelColumn(want.RelType(0), p.Name)
		if values == nil || values.Type.Kind != p.Type.Kind {
			return fmt.Errorf("the import has no %s of type %s", p.Name, p.Type)
		}
		for r := range graph.Rel(want.RelCount()) {
			if values.Value(r).Whole() != wanted.Value(r).Whole() ||
				got.Tables[0].Out.Neighbours[r] != want.Tables[0].Out.Neighbours[r] {
				return fmt.Errorf("the import differs at transfer %d", r)
			}
		}
	}
	return nil
}

// medianOf times work after one run to warm up.
func (b *bench) medianOf(work func() error) (time.Duration, error) {
	e := &entry{run: func(time.Duration) (outcome, error) {
		start := time.Now()
		err := work()
		return outcome{elapsed: time.Since(start)}, err
	}}
	race([]*entry{e}, b.runs, 0, 0)
	if e.err != nil {
		return 0, e.err
	}
	return median(e.times), nil
}

func (b *bench) snapshot() error {
	rows := [][]string{{"graph", "entities", "links", "MiB", "bytes a link", "open ms"}}
	err := b.eachSuite(func(s *suite) error {
		info, err := os.Stat(s.Snapshot())
		if err != nil {
			return err
		}
		opening, err := b.medianOf(func() error {
			g, err := graph.Open(s.Snapshot())
			if err != nil {
				return err
			}
			return g.Close()
		})
		rows = append(rows, []string{
			s.graph.Name, strconv.Itoa(s.graph.EntityCount()), strconv.Itoa(s.graph.RelCount()),
			inMiB(info.Size()), figure(float64(info.Size()) / float64(s.graph.RelCount())), inMs(opening),
		})
		return err
	})
	printTable(b.out, "Snapshot", rows)
	return err
}

func (b *bench) search() error {
	return using(b.bank(b.links))(func(s *suite) error {
		start := time.Now()
		s.graph.PrepareSearch()
		rows := [][]string{{"query", "ms"}, {"(preparing, once)", inMs(time.Since(start))}}
		for _, query := range []string{"a", "mar", "marlin", "marlin tor", "mrlntr", "aaaa", s.graph.EntityName(7),
			"qqq"} {
			elapsed, err := b.medianOf(func() error { s.graph.SearchNames(query, nil, 20); return nil })
			if err != nil {
				return err
			}
			rows = append(rows, []string{query, inMs(elapsed)})
		}
		printTable(b.out, fmt.Sprintf("Search of %d names", s.graph.EntityCount()), rows)
		return nil
	})
}

// data only generates the files, and says where they are.
func (b *bench) data() error {
	list := func(s *suite) error {
		_, err := fmt.Fprintf(b.out, "%s: %d entities, %d links\n", s.Snapshot(), s.graph.EntityCount(),
			s.graph.RelCount())
		return err
	}
	if err := b.eachSuite(list); err != nil {
		return err
	}
	return using(b.openSuite(dataset.Dragons(b.cache, b.links/10), nil))(list)
}
