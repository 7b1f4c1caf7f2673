package stage

import (
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// Most ids are small whole numbers, which an array finds several times faster than a hash table does.
const (
	smallIDs = 1 << 24
	idPage   = 1 << 10
)

// smallID reads an id that is the usual spelling of a number below smallIDs. So 007 and 7 stay different ids.
func smallID(id string) (n uint32, ok bool) {
	if id == "" || len(id) > 8 || id[0] == '0' && len(id) > 1 {
		return 0, false
	}
	var word uint64
	if len(id) >= 4 {
		word = fourBytes(id) | fourBytes(id[len(id)-4:])<<(8*(len(id)-4))
	} else {
		word = uint64(id[0]) | uint64(id[len(id)/2])<<(8*(len(id)/2)) | uint64(id[len(id)-1])<<(8*(len(id)-1))
	}
	// All eight digits are checked and added up at once, since ids vary in length and a loop would mispredict.
	const zeros, highHalves = 0x3030303030303030, 0xf0f0f0f0f0f0f0f0
	word = (word ^ zeros) << (64 - 8*len(id))
	if (word|(word+0x0606060606060606))&highHalves != 0 {
		return 0, false
	}
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	n = uint32(word*10_000 + word>>32)
	return n, n < smallIDs
}

func fourBytes(s string) uint64 {
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

// space is a set of ids, each of one entity.
type space struct {
	name  string
	types []string

	pages    []*[idPage]uint32 // by small id, its entity plus one
	texts    graph.Index       // the other ids
	entities []uint32          // beside texts
	gaps     bool              // entities is not one run of numbers
}

// add gives an id to an entity, unless it is taken. It returns the entity that has it.
func (s *space) add(id string, entity uint32) uint32 {
	if n, small := smallID(id); small {
		if more := int(n/idPage) + 1 - len(s.pages); more > 0 {
			s.pages = append(s.pages, make([]*[idPage]uint32, more)...)
		}
		if s.pages[n/idPage] == nil {
			s.pages[n/idPage] = new([idPage]uint32)
		}
		slot := &s.pages[n/idPage][n%idPage]
		if *slot == 0 {
			*slot = entity + 1
		}
		return *slot - 1
	}
	n, added := s.texts.Add(id)
	if added {
		s.gaps = s.gaps || n > 0 && s.entities[n-1]+1 != entity
		s.entities = append(s.entities, entity)
	}
	return s.entities[n]
}

// find returns the entity with an id, or graph.NotFound.
func (s *space) find(id string) uint32 {
	if n, small := smallID(id); small {
		return s.findSmall(int64(n))
	}
	if n, found := s.texts.Find(id); found {
		return s.entities[n]
	}
	return graph.NotFound
}

// findAll sets each of found to the entity with the id beside it, or to graph.NotFound.
func (s *space) findAll(ids []string, found []uint32) {
	s.texts.FindAll(ids, found)
	if len(s.entities) > 0 {
		for i, n := range found {
			switch {
			case n == graph.NotFound:
			case s.gaps:
				found[i] = s.entities[n]
			default:
				found[i] = s.entities[0] + n
			}
		}
	}
	if len(s.pages) == 0 {
		return
	}
	// The ids are read first and looked up after, so that the cache misses overlap.
	var numbers [256]uint32
	for ; len(ids) > 0; ids, found = ids[min(len(ids), len(numbers)):], found[min(len(ids), len(numbers)):] {
		part := numbers[:min(len(ids), len(numbers))]
		for i := range part {
			n, small := smallID(ids[i])
			if !small {
				n = smallIDs
			}
			part[i] = n
		}
		for i, n := range part {
			if page := int(n / idPage); page < len(s.pages) && s.pages[page] != nil {
				found[i] = s.pages[page][n%idPage] - 1
			}
		}
	}
}

// idSet finds repeats among links' ids.
type idSet struct {
	small bitset.Set
	texts graph.Index
}

func (s *idSet) add(id string) (added bool) {
	n, small := smallID(id)
	if !small {
		_, added = s.texts.Add(id)
		return added
	}
	if more := int(n/64) + 1 - len(s.small); more > 0 {
		s.small = append(s.small, make(bitset.Set, more)...)
	}
	added = !s.small.Has(n)
	s.small.Add(n)
	return added
}
