package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"striate/internal/testkit/madeup"
)

// matching screens a list against a tenth as many people as there are transfers, and looks for duplicates among them.
func (b *bench) matching() error {
	const listed, limit = 1000, 5 * time.Minute
	size := b.links / 10
	dir := filepath.Join(b.cache, fmt.Sprint("people-", size))
	people := madeup.People(size, 1)
	names, ids := madeup.List(people, listed, 2)
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	if err := people.Save(filepath.Join(dir, "person.csv")); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "list.txt"), []byte(strings.Join(names, "\n")), 0o600); err != nil {
		return err
	}
	rows := [][]string{{"command", "ms", "peak MiB", "rows", "quality"}}
	for _, step := range []struct {
		args    string
		quality func(printed [][]string) string
	}{
		{"import --out people.striate person.csv", nil},
		{"screen --graph people.striate --format csv list.txt", func(printed [][]string) string {
			return plantedFound(names, ids, printed)
		}},
		{"duplicates --graph people.striate --format csv", func(printed [][]string) string {
			pairs := make([][2]string, len(printed))
			for i, row := range printed {
				pairs[i] = [2]string{row[1], row[2]}
			}
			return fmt.Sprintf("F1 %.3f", people.F1(pairs))
		}},
	} {
		args := strings.Fields(step.args)
		output, used, err := b.command(limit, dir, args...)
		if err != nil {
			return err
		}
		if step.quality == nil {
			continue
		}
		printed, err := csv.NewReader(bytes.NewReader(output)).ReadAll()
		if err != nil {
			return err
		}
		rows = append(rows, []string{
			args[0], inMs(used.elapsed), inMiB(used.peak), fmt.Sprint(len(printed) - 1), step.quality(printed[1:]),
		})
	}
	printTable(b.out, fmt.Sprintf("%d names screened against %d people, and duplicates among those", listed, size),
		rows,
		"Each is a fresh process that opens a snapshot.")
	return nil
}

func plantedFound(names, ids []string, printed [][]string) string {
	hits, found, planted := map[[2]string]bool{}, 0, 0
	for _, row := range printed {
		hits[[2]string{row[0], row[2]}] = true
	}
	for i, id := range ids {
		if id != "" {
			planted++
		}
		if hits[[2]string{names[i], id}] {
			found++
		}
	}
	return fmt.Sprintf("%d of %d planted names", found, planted)
}
