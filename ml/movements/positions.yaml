# The positions from which an exercise can start. Each is a pose, as in an exercise file.
standing:
  angles:
    both_shoulders: {abduction: 7}
    both_elbows: {flexion: 8}
    both_fingers: {flexion: 25}
    both_knees: {flexion: 2}
    both_hips: {flexion: 2}
  rests: {both_feet: floor}
sitting:
  angles:
    both_shoulders: {flexion: 4, abduction: 4, external_rotation: -18}
    both_elbows: {flexion: 63, supination: -80}
    both_wrists: {flexion: -18}
    both_fingers: {flexion: 10}
    both_hips: {flexion: 86, abduction: 3}
    both_knees: {flexion: 86}
  rests: {seat: chair, both_feet: floor}
lying_on_back:
  angles:
    pelvis: {tilt: -90}
    both_shoulders: {flexion: -6, abduction: 12}
    both_elbows: {flexion: 2, supination: -80}
    both_fingers: {flexion: 5}
    both_hips: {flexion: 0, abduction: 2}
    both_knees: {flexion: 3}
    both_ankles: {dorsiflexion: -15}
  rests: {seat: bed}
  slides: {back: bed, head: bed, both_heels: bed}
lying_on_back_knees_bent:
  angles:
    pelvis: {tilt: -90}
    both_shoulders: {flexion: -6, abduction: 12}
    both_elbows: {flexion: 2, supination: -80}
    both_fingers: {flexion: 5}
    both_hips: {flexion: 50, abduction: 2}
    both_knees: {flexion: 103}
    both_ankles: {dorsiflexion: -37}
  rests: {seat: bed, both_feet: bed}
  slides: {back: bed, head: bed}
lying_on_front:
  angles:
    pelvis: {tilt: 90}
    both_shoulders: {flexion: 6, abduction: 12}
    both_elbows: {flexion: 2, supination: -80}
    both_hips: {flexion: 4, abduction: 2}
    both_knees: {flexion: 8}
    both_ankles: {dorsiflexion: -55}
  rests: {seat: bed}
  slides: {chest: bed, head: bed, both_knees: bed}
# The working side is on top.
lying_on_side:
  angles:
    pelvis: {tilt: -83, rotation: -90}
    shoulder: {flexion: 25, abduction: -12, external_rotation: -55}
    elbow: {flexion: 60}
    other_shoulder: {flexion: 75, abduction: -5}
    other_elbow: {flexion: 70}
    hip: {flexion: 30, abduction: -14}
    other_hip: {flexion: 30, abduction: -4}
    both_knees: {flexion: 50}
    both_ankles: {dorsiflexion: -10}
  rests: {other_hip: bed}
  slides: {other_shoulder: bed, other_knee: bed, other_heel: bed, head: pillow}
sitting_legs_out:
  angles:
    pelvis: {tilt: -28}
    lower_back: {flexion: 6}
    neck: {flexion: 12}
    both_shoulders: {flexion: -45, abduction: 12}
    both_elbows: {flexion: 10, supination: 60}
    both_wrists: {flexion: -60}
    both_hips: {flexion: 61, abduction: 3}
    both_knees: {flexion: 3}
    both_ankles: {dorsiflexion: -12}
  rests: {seat: bed, both_palms: bed}
  slides: {both_heels: bed}
hands_and_knees:
  angles:
    pelvis: {tilt: 80}
    neck: {flexion: -5}
    both_shoulders: {flexion: 84}
    both_elbows: {flexion: 3, supination: -90}
    both_wrists: {flexion: -80}
    both_hips: {flexion: 82}
    both_knees: {flexion: 94}
    both_ankles: {dorsiflexion: -55}
  rests: {both_knees: floor, both_palms: floor}
  slides: {both_toes: floor}
