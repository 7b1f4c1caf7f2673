package sessions

import (
	"striate/engine"
	"striate/internal/sessionapi"
	"striate/sessions/internal/rooms"
)

// Rooms is a folder of shared patterns, with a log of who did what. Each edit is on disk before anyone sees it.
type Rooms sessionapi.SealedRooms

// OpenRooms takes charge of a folder, making it if need be. Only one program can use a folder at a time.
func OpenRooms(source engine.Source, dir string, limits Limits) (Rooms, error) {
	opened, err := rooms.Open(source, dir, limits.pool())
	return Rooms(sessionapi.SealRooms(opened)), err
}

// Join enters a room under a person's name, and creates the room if there is none.
// A room's name is 1 to 40 lower-case letters, digits, - and _.
func (r Rooms) Join(room, person string) (Session, error) {
	session, err := sessionapi.RoomsOf(r).Join(room, sessionapi.Person{Name: person})
	return Session(sessionapi.Seal(session)), err
}

// Close frees the folder. Close the rooms' sessions first.
func (r Rooms) Close() error { return sessionapi.RoomsOf(r).Close() }
