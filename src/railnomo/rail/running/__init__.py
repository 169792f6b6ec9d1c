"""Trains that accelerate, brake and stop, and the time for which each holds each block.

Places are metres from the first signal, speeds m/s and times seconds.
"""
