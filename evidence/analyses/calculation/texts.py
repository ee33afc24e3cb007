def enter_texts(working):
    pass
