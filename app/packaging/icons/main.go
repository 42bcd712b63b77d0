// Icons writes the logo into a folder, in the forms that packages need: margay-SIZE.png, margay.ico and margay.icns.
package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image/color"
	"image/png"
	"log"
	"os"
	"path/filepath"

	"github.com/margay-cad/margay/app/internal/icon"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: icons FOLDER")
	}
	pictures, files := map[int][]byte{}, map[string][]byte{}
	for _, size := range []int{16, 32, 48, 64, 128, 256, 512} {
		picture, err := icon.Draw("logo", size, icon.Colors{Accent: color.NRGBA{R: 0x1a, G: 0x6d, B: 0xdb, A: 0xff}})
		var data bytes.Buffer
		if err == nil {
			err = png.Encode(&data, picture)
		}
		if err != nil {
			log.Fatal(err)
		}
		pictures[size], files[fmt.Sprintf("margay-%d.png", size)] = data.Bytes(), data.Bytes()
	}
	files["margay.ico"], files["margay.icns"] = ico(pictures), icns(pictures)
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), data, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// ico is a header, a directory of 16 bytes a picture, and the pictures. A side of 256 is written as 0.
func ico(pictures map[int][]byte) []byte {
	sizes := []int{16, 32, 48, 64, 256}
	directory := []byte{0, 0, 1, 0, byte(len(sizes)), 0}
	var content []byte
	for _, size := range sizes {
		directory = append(directory, byte(size), byte(size), 0, 0, 1, 0, 32, 0)
		directory = binary.LittleEndian.AppendUint32(directory, uint32(len(pictures[size])))
		directory = binary.LittleEndian.AppendUint32(directory, uint32(6+16*len(sizes)+len(content)))
		content = append(content, pictures[size]...)
	}
	return append(directory, content...)
}

// icns is a chunk of chunks, each with a tag and a length that counts those eight bytes.
func icns(pictures map[int][]byte) []byte {
	chunk := func(tag string, content []byte) []byte {
		return append(binary.BigEndian.AppendUint32([]byte(tag), uint32(8+len(content))), content...)
	}
	var content []byte
	for i, tag := range []string{"ic07", "ic08", "ic09"} {
		content = append(content, chunk(tag, pictures[128<<i])...)
	}
	return chunk("icns", content)
}
