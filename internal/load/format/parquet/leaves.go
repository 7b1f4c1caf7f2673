package parquet

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	pq "github.com/parquet-go/parquet-go/format"

	"striate/schema"
)

// leaf is a column of values, and the way to read them.
type leaf struct {
	name      string // its path, less the levels that only make a list
	column    *parquet.Column
	declared  *schema.Type
	fractions bool
	isString  bool // and in no list

	kind  schema.Kind                               // of the words; Null if the values are spelled
	word  func(stored int64) int64                  // nil if they are stored as they are kept
	spell func(text []byte, v parquet.Value) []byte // if they are no words
}

func leavesOf(f *parquet.File) (leaves []*leaf) {
	isGroup := func(e pq.SchemaElement) bool { return !e.Type.Valid }
	elements := slices.DeleteFunc(slices.Clone(f.Metadata().Schema), isGroup)
	var walk func(c *parquet.Column, path string)
	walk = func(c *parquet.Column, path string) {
		if c.Leaf() {
			l := &leaf{name: path, column: c}
			i := c.Index()
			l.learnType(i < len(elements) && elements[i].ConvertedType.V == deprecated.Interval)
			leaves = append(leaves, l)
		}
		for _, child := range c.Columns() {
			if c != f.Root() && onlyMakesAList(c, child) {
				walk(child, path)
			} else {
				walk(child, strings.TrimPrefix(path+"."+child.Name(), "."))
			}
		}
	}
	if len(f.Root().Columns()) > 0 {
		walk(f.Root(), "")
	}
	return leaves
}

// onlyMakesAList knows the names that the specification and older writers give those levels.
func onlyMakesAList(parent, child *parquet.Column) bool {
	names := []string{"list", "element", "item", "array", "array_element", "bag", "key_value", "map"}
	return len(parent.Columns()) == 1 && (parent.Repeated() || child.Repeated()) && slices.Contains(names, child.Name())
}

func (l *leaf) learnType(isInterval bool) {
	t := l.column.Type()
	var logical pq.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *pq.DateType:
		l.kind = schema.Date
	case *pq.TimestampType:
		l.kind, l.word = schema.DateTime, toMicros(logical.Unit)
	case *pq.TimeType:
		l.spell = spellClock(logical.Unit.Value.Duration())
	case *pq.DecimalType:
		l.spell, l.fractions = spellDecimal(int(logical.Scale)), logical.Scale > 0
	case *pq.UUIDType:
		l.spell = spellUUID
	case *pq.Float16Type:
		l.spell, l.fractions = spellHalf, true
	case *pq.IntType:
		l.learnPhysicalType(t.Kind())
		if !logical.IsSigned {
			l.kind, l.spell = schema.Null, spellUnsigned
		}
	default:
		l.learnPhysicalType(t.Kind())
	}
	if isInterval {
		l.spell, l.declared = spellInterval, schema.DurationType
	}
	if l.fractions {
		l.declared = schema.FloatType
	}
	if l.column.MaxRepetitionLevel() > 0 {
		l.declared = &schema.Type{Kind: schema.List, Elem: l.declared}
	}
}

func (l *leaf) learnPhysicalType(kind parquet.Kind) {
	switch kind {
	case parquet.Int32, parquet.Int64:
		l.kind = schema.Int
	case parquet.Double:
		l.kind, l.fractions = schema.Float, true
	case parquet.Float: // 0.1 must not become 0.10000000149
		l.fractions = true
		l.spell = func(text []byte, v parquet.Value) []byte {
			return strconv.AppendFloat(text, float64(v.Float()), 'f', -1, 32)
		}
	case parquet.Boolean:
		l.spell = func(text []byte, v parquet.Value) []byte { return strconv.AppendBool(text, v.Boolean()) }
	case parquet.Int96:
		l.spell = spellImpalaTime
	default:
		l.spell, l.isString = spellBytes, kind == parquet.ByteArray && l.column.MaxRepetitionLevel() == 0
	}
}

func toMicros(unit pq.TimeUnit) func(int64) int64 {
	switch unit.Value.Duration() {
	case time.Millisecond:
		return func(n int64) int64 { return min(max(n, math.MinInt64/1000), math.MaxInt64/1000) * 1000 }
	case time.Nanosecond:
		return func(n int64) int64 { return time.Unix(0, n).UnixMicro() }
	default:
		return nil
	}
}

// wholeOf returns an Int32 or an Int64, or the bits of a Double.
func wholeOf(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func spellUnsigned(text []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(text, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(text, v.Uint64(), 10)
}

// spellBytes writes what is not text in hexadecimal.
func spellBytes(text []byte, v parquet.Value) []byte {
	if data := v.ByteArray(); !utf8.Valid(data) {
		return hex.AppendEncode(text, data)
	}
	return append(text, v.ByteArray()...)
}

func spellUUID(text []byte, v parquet.Value) []byte {
	id := v.ByteArray()
	return fmt.Appendf(text, "%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}

func spellClock(unit time.Duration) func([]byte, parquet.Value) []byte {
	return func(text []byte, v parquet.Value) []byte {
		return time.Time{}.Add(time.Duration(wholeOf(v))*unit).AppendFormat(text, "15:04:05.999999")
	}
}

// spellImpalaTime reads the nanoseconds of a day and then its Julian number, as older Spark and Hive write times.
func spellImpalaTime(text []byte, v parquet.Value) []byte {
	const julian1970 = 2_440_588
	parts := v.Int96()
	at := time.Unix((int64(parts[2])-julian1970)*86_400, int64(parts[1])<<32|int64(parts[0]))
	return at.UTC().AppendFormat(text, "2006-01-02T15:04:05.999999")
}

func spellInterval(text []byte, v parquet.Value) []byte {
	part := func(i int) uint32 { return binary.LittleEndian.Uint32(v.ByteArray()[4*i:]) }
	return fmt.Appendf(text, "P%dM%dDT%d.%03dS", part(0), part(1), part(2)/1000, part(2)%1000)
}

func spellHalf(text []byte, v parquet.Value) []byte {
	bits := binary.LittleEndian.Uint16(v.ByteArray())
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	n := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		n = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		n = math.Inf(1)
	case exponent == 31:
		n = math.NaN()
	}
	return strconv.AppendFloat(text, math.Copysign(n, -float64(bits>>15)+0.5), 'f', -1, 64)
}

func spellDecimal(scale int) func([]byte, parquet.Value) []byte {
	const mostDigits = 100
	scale = min(max(scale, 0), mostDigits)
	return func(text []byte, v parquet.Value) []byte {
		start := len(text)
		text = appendUnscaled(text, v)
		if text[start] == '-' {
			start++
		}
		for len(text)-start <= scale {
			text = slices.Insert(text, start, '0')
		}
		if scale == 0 {
			return text
		}
		return slices.Insert(text, len(text)-scale, '.')
	}
}

// appendUnscaled also reads bytes, which are a big-endian number in two's complement.
func appendUnscaled(text []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return strconv.AppendInt(text, wholeOf(v), 10)
	}
	var small int64
	data, fits := v.ByteArray(), true
	for i, b := range data {
		if i == 0 {
			small = int64(int8(b))
			continue
		}
		fits = fits && small<<8>>8 == small
		small = small<<8 | int64(b)
	}
	if fits {
		return strconv.AppendInt(text, small, 10)
	}
	n := new(big.Int).SetBytes(data)
	if data[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
	}
	return n.Append(text, 10)
}
