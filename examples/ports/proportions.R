# An audit of complications on four wards.
wards <- read.csv("../analyses/wards.csv")
harmed <- wards$minor + wards$major
patients <- harmed + wards$none
print(prop.test(harmed, patients))
print(prop.test(harmed[1:2], patients[1:2], correct = FALSE))
print(prop.test(harmed[3:4], patients[3:4]))
print(prop.test(sum(harmed), sum(patients), p = 0.25, correct = FALSE))
print(binom.test(sum(wards$major), sum(patients), p = 0.1, alternative = "less"))
