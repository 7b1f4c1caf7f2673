package sessionapi

// Sealed is what the public sessions.Session is made of. Only this module can open it.
type Sealed struct{ session Session }

// Seal hides a session: sessions.Session(sessionapi.Seal(s)).
func Seal(s Session) Sealed { return Sealed{s} }

// Of opens a sessions.Session.
func Of[S ~struct{ session Session }](s S) Session { return Sealed(s).session }

// SealedRooms is what the public sessions.Rooms is made of.
type SealedRooms struct{ rooms Rooms }

// SealRooms hides a server's rooms.
func SealRooms(r Rooms) SealedRooms { return SealedRooms{r} }

// RoomsOf opens a sessions.Rooms.
func RoomsOf[R ~struct{ rooms Rooms }](r R) Rooms { return SealedRooms(r).rooms }
