//go:build !linux

package driver

func keepHeap() {}
