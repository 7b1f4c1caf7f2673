package demo

import "strings"

var (
	femaleNames = strings.Fields(`
		Ada Agnes Alys Anwen Astrid Beatrix Brenna Briar Carys Cecily Clara Dagny Della Edda Edith Elin Elsbeth Enid
		Fenna Freya Gerda Greta Gwen Hanne Hilda Ida Ingrid Isolde Jorun Kaja Lena Linnea Liv Mabel Maren Marta Maud
		Nessa Nora Odile Petra Rhian Rosamund Runa Signe Sunniva Tamsin Thora Una Vera Willa Ysolde Zoë`)
	maleNames = strings.Fields(`
		Alaric Aldous Anselm Arno Bastian Bertram Bram Brandon Cedric Conrad Corwin Dunstan Edmund Egil Emeric Falk
		Finn Gareth Godric Gunnar Hakon Hugh Ivo Jasper John Joris Kenelm Lambert Leif Lothar Magnus Merrick Niall
		Odo Osric Oswin Piers Ranulf Roland Rurik Sigurd Søren Tancred Tobin Torben Ulric Vidar Walter Wystan Yorick`)
	familyStarts = strings.Fields(`
		Alder Ash Birch Black Bram Bright Cold Crow Dun Elder Fair Fen Frost Green Grey Hart Haw Hazel High Holly
		Iron Kings Lang Marsh Mill Moss North Oak Red Rook Rush Salt Stone Swift Thorn Under West Whit Wild Winter`)
	familyEnds = strings.Fields(`
		bourne brook by combe cott croft dale field ford gate hall ham hurst ley low mere more ridge shaw stead ton
		well wick wood`)
	nicknames = strings.Fields(`
		Badger Bear Bee Cricket Crow Duck Ferret Finch Fox Hare Hawk Lamb Lefty Lucky Magpie Mole Moth Mouse Otter
		Owl Pepper Pike Red Robin Rusty Sparrow Stilts Tam Tiny Weasel Wolf Wren`)

	dragonStarts = strings.Fields(`
		Aur Az Bael Cal Cind Drav Eld Emb Fyr Gal Hal Ign Ith Jor Kael Lum Mal Nyx Orm Pyr Quor Rav Sar Skal Thal Umb
		Vor Wyr Xan Zeph`)
	dragonMiddles = []string{"", "", "a", "e", "i", "o", "ar", "en", "ith", "or"}
	dragonEnds    = strings.Fields(`dor dra gon goth lys mir nax nor rax ria ros ryn thar this vane vex wyn zar`)

	horseNames = strings.Fields(`
		Acorn Amber Arrow Aspen Barley Biscuit Blaze Bracken Bramble Breeze Buttercup Chestnut Cinder Clover Cobweb
		Comet Copper Daisy Dancer Dapple Drift Dusk Echo Ember Fable Feather Fern Flint Gale Ginger Harvest Hazel
		Heather Honey Ivy Juniper Lark Maple Meadow Midnight Mist Nettle Nutmeg Oats Pebble Pilgrim Poppy Rain Raven
		Ripple Rowan Saffron Sage Shadow Smoke Sorrel Spark Storm Tansy Thistle Thunder Treacle Velvet Whisper Willow`)
	horseEpithets = strings.Fields(`
		Autumn Bold Brave Dark Gentle Grand Little Lucky Merry Noble Old Proud Quiet Royal Summer Swift Wild Young`)

	guildNames = strings.Fields(`
		Masons Saddlers Blacksmiths Brewers Weavers Chandlers Coopers Glassblowers Mapmakers Apothecaries Fletchers
		Scribes`)

	kingdomNames = strings.Fields(`Aldermark Brevany Caldris Dunmarrow Eskavia Farrowen Glenmoor`)
	cityNames    = strings.Fields(`
		Highmarket Ottersby Brevanport Larkhaven Caldergate Emberton Marrowdeep Fennick Eskhold Winterquay
		Farrowbridge Thistledown Glenholm Ravensford`)
	landmarkNames = []string{
		"Hollow Peak", "Old Beacon", "Three Sisters", "Mirror Lake", "Gull Rock", "Broken Bridge", "Cinder Crag",
		"Amber Falls",
		"Smoking Hill", "Drowned Abbey", "Heron Marsh", "Bone Arch", "Frozen Stair", "Last Lighthouse", "Wolf Pass",
		"Great Oak",
		"Barley Stones", "Sunken Mill", "Eagle Tor", "Whispering Cave", "Kings' Barrow",
	}
)
