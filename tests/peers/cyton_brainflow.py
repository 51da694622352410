"""Reads a Cyton with BrainFlow's own driver and prints its rows as NDJSON.

Usage: cyton_brainflow.py PORT BOARD_ID ROWS
"""

import json
import sys
import time

from brainflow.board_shim import BoardShim, BrainFlowInputParams


def main(port: str, board_id: int, rows: int) -> None:
    parameters = BrainFlowInputParams()
    parameters.serial_port = port
    board = BoardShim(board_id, parameters)
    board.prepare_session()
    board.start_stream()
    while board.get_board_data_count() < rows:
        time.sleep(0.05)
    board.stop_stream()
    data = board.get_board_data()
    board.release_session()

    electrodes = BoardShim.get_eeg_channels(board_id)
    columns = {f"ch{number}": row for number, row in enumerate(electrodes, 1)}
    for axis, row in zip("xyz", BoardShim.get_accel_channels(board_id), strict=True):
        columns[f"accel_{axis}"] = row
    for sample in data.T:
        print(json.dumps({name: sample[row] for name, row in columns.items()}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
