package command

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// Choice adds a flag that takes one of a few words, and their completion. The value starts as the first.
func Choice[T ~string](cmd *cobra.Command, value *T, name, usage string, words ...T) {
	c := choice[T]{value: value}
	for _, word := range words {
		c.words = append(c.words, string(word))
	}
	*value = words[0]
	c.name = strings.ToUpper(name)
	cmd.Flags().Var(c, name, usage+": "+strings.Join(c.words, ", "))
	Suggest(cmd, name, c.words...)
}

// Format adds the flag --format.
func Format[T ~string](cmd *cobra.Command, value *T, formats ...T) {
	Choice(cmd, value, "format", "the form of the output", formats...)
}

// Suggest has shells complete a flag's value from some words.
func Suggest(cmd *cobra.Command, flag string, words ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

type choice[T ~string] struct {
	value *T
	name  string
	words []string
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return c.name }

func (c choice[T]) Set(text string) error {
	if !slices.Contains(c.words, text) {
		return fmt.Errorf("choose one of %s", strings.Join(c.words, ", "))
	}
	*c.value = T(text)
	return nil
}

// Count is a flag's value: a whole number from 1 up, or 0 if the flag was not given.
type Count int

func (c *Count) String() string { return strconv.Itoa(int(*c)) }

// Type names the value in help.
func (c *Count) Type() string { return "N" }

// Set reads the number.
func (c *Count) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return errors.New("give a whole number, 1 or more")
	}
	*c = Count(n)
	return nil
}

// Duration is a flag's value: a length of time, or 0 if the flag was not given.
type Duration time.Duration

func (d *Duration) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

// Type names the value in help.
func (d *Duration) Type() string { return "DURATION" }

// Set reads a Go duration, or a bare number as seconds.
func (d *Duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil && strings.Trim(text, "0123456789.") == "" {
		value, err = time.ParseDuration(text + "s")
	}
	if err != nil || value < 0 {
		return errors.New("give a length of time such as 500ms, 30s or 5m")
	}
	*d = Duration(value)
	return nil
}

// Bound ends a context after that long, unless it is 0.
func (d *Duration) Bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if *d == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, time.Duration(*d))
}

// Bytes is a flag's value: an amount of memory, or 0 if the flag was not given.
type Bytes int64

var byteUnits = []string{"", "K", "M", "G", "T"}

func (b *Bytes) String() string {
	n, unit := int64(*b), 0
	for n >= 1024 && n%1024 == 0 && unit < len(byteUnits)-1 {
		n, unit = n/1024, unit+1
	}
	return strconv.FormatInt(n, 10) + byteUnits[unit]
}

// Type names the value in help.
func (b *Bytes) Type() string { return "SIZE" }

// Set reads 512M, 512MB or 512MiB, all in powers of 1024.
func (b *Bytes) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	number := strings.TrimRight(text, "KMGT")
	unit := slices.Index(byteUnits, text[len(number):])
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size = math.Ldexp(size, 10*unit)
	if inRange := size >= 1 && size < math.MaxInt64; err != nil || unit < 0 || !inRange {
		return errors.New("give a size such as 512M or 4G")
	}
	*b = Bytes(size)
	return nil
}

// moment is a flag's value: a date and time on a wall clock.
type moment struct{ time.Time }

func (m *moment) Type() string { return "TIME" }

func (m *moment) String() string {
	if m.IsZero() {
		return ""
	}
	return m.Format("2006-01-02T15:04:05")
}

func (m *moment) Set(text string) error {
	for _, layout := range []string{"2006-01-02T15:04:05", time.RFC3339, "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			m.Time = t
			return nil
		}
	}
	return errors.New("give a date or time such as 2024-05-31 or 2024-05-31T14:00:00")
}
